"""The tests run on the installed wheel. SAGA_COMMAND names the command that they compare it with."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def saga():
    def run(*arguments):
        command = [os.environ.get("SAGA_COMMAND", ROOT / "saga"), *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session")
def quick():
    return {"pretrain.epochs": 1, "pretrain.steps_per_epoch": 10}
