"""What `make lab` says to a Python that cannot set the book up."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
@pytest.mark.parametrize(
    "fault, remedy",
    [
        ("sys.modules['ensurepip'] = None", f"apt install python3.{sys.version_info.minor}-venv"),
        ("sys.modules['venv'] = None", f"apt install python3.{sys.version_info.minor}-venv"),
        ("sys.version_info = (3, 10, 13)", "needs Python 3.11 or later"),
    ],
)
def test_it_names_the_remedy_and_leaves_no_environment(fault, remedy, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(f"import sys\n{fault}\n")
    venv = tmp_path / "venv"
    done = subprocess.run(
        ["make", "lab", f"PYTHON={sys.executable}", f"VENV={venv}", "ARGS=--help"],
        cwd=ROOT,
        env=os.environ | {"PYTHONPATH": str(tmp_path), "MAKEFLAGS": ""},
        capture_output=True,
        text=True,
    )
    assert done.returncode and remedy in done.stderr
    assert not venv.exists()
