import pytest
from web.visiting import Visitor


@pytest.fixture
def visitor(tmp_path):
    (tmp_path / "project").mkdir()
    return Visitor(tmp_path / "project")
