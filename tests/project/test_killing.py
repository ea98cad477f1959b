import os
import subprocess
import sys

import pytest


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_two_hundred_kills_lose_no_confirmed_edit(tmp_path, pytestconfig):
    command = [sys.executable, "-m", "tests.project.victim", tmp_path / "p.workbench"]
    run = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert int(run.stdout) > 0, "no kill landed inside a write, so nothing was tested"
