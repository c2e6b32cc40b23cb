"""Puts the shipped arrangements in the wheel ready checked. A faulty one stops the build."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CheckedRules(BuildHookInterface):
    def initialize(self, version, build_data):
        self._scratch = TemporaryDirectory()
        if version == "editable":  # Its rules are there to be changed.
            return
        checked = Path(self._scratch.name, "checked")
        checked.mkdir()
        command = [sys.executable, "-B", "-m", "validator.rulebooks.prebuilt", checked]
        environment = os.environ | {"XDG_CACHE_HOME": self._scratch.name}
        subprocess.run(command, cwd=self.root, env=environment, check=True)
        build_data["force_include"][str(checked)] = "validator/_shipped/checked"

    def finalize(self, version, build_data, artifact_path):
        self._scratch.cleanup()
