import os
import subprocess
import sys
import zipfile

import pytest

from support import ROOT


def test_the_wheel_finds_its_grammar_rules_and_templates_from_another_folder(tmp_path):
    builder = pytest.importorskip("hatchling.builders.wheel").WheelBuilder(str(ROOT))
    (wheel,) = builder.build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")

    def python(*arguments):
        env = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "XDG_CACHE_HOME": str(tmp_path / "cache")}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=env).decode()

    assert python("-c", "from validator.files import SHIPPED; print(SHIPPED)").startswith(str(tmp_path))
    python("-m", "validator", "template", "multinet-2023", "delivery_points", "--output", "a.json")
    assert "a.json  pass" in python("-m", "validator", "check", "a.json")
    assert not (tmp_path / "cache").exists()  # The rules came ready checked, and name their new place.
    place = "from validator.rulebooks.library import Library; print(Library().rulebook('multinet-2023')"
    assert python("-c", f"{place}.arrangement.files[0].path)").startswith(str(tmp_path))
    assert "</html>" in python("-m", "validator", "book", "multinet-2023")

    with (tmp_path / "site/validator/_shipped/rules/multinet-2023/01-arrangement.rules").open("a") as file:
        file.write("rule with no sense")
    with pytest.raises(subprocess.CalledProcessError, match="status 2"):
        python("-m", "validator", "check", "a.json")
