import pytest
from hypothesis import HealthCheck, settings

import validator
from support import write_rules

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def judge(tmp_path):
    """Judges facts against rules for a kind of document called `bill`."""

    def result(rules, data=None, **facts):
        root = write_rules(tmp_path / "rules", f'document bill "A bill"\nclause 1\n{rules}')
        document = {"arrangement": "trial", "kind": "bill", **facts}
        return validator.check(document, rules=root, data=data, include_all=True)

    return result
