import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.harness")


def pytest_addoption(parser):
    parser.addoption(
        "--update",
        action="store_true",
        help="rewrite tests/programs' expected output from gfortran",
    )
    parser.addoption(
        "--on-wasm",
        action="store_true",
        help="run on WebAssembly the programs that would run in the emulator",
    )


def pytest_configure(config):
    os.environ.setdefault("SDFC_CACHE", str(config.rootpath / ".pytest_cache" / "sdfc"))
    if config.getoption("--on-wasm"):
        from tests import harness

        harness.stand_ins["run"] = "wasm"
