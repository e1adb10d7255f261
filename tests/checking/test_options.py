"""--check-all and --no-check, as the commands and the Python API take them."""

import re

import pytest

import sdfc
from tests import harness

PAGE = (harness.ROOT / "docs" / "mistakes.md").read_text()
DEMO = re.search(r"^      PROGRAM DEMO\n.*?(?=```)", PAGE, re.DOTALL | re.MULTILINE)[0]
WRAPPED = 6227020800 % 2**32  # 13 factorial


def test_the_manual_shows_what_the_command_says(tmp_path):
    (tmp_path / "demo.f").write_text(DEMO)
    result = harness.command("sdfc", "--run", "--check-all", "demo.f", cwd=tmp_path)
    assert result.status == 2 and f"--check-all demo.f\n{result.stderr}$" in PAGE
    allowing = ["--check-all", "--no-check", "overflow", "--no-check", "invalid"]
    assert int(harness.command("sdfc", "--run", *allowing, stdin=DEMO).stdout) == WRAPPED


def test_the_api():
    assert "[overflow]" in sdfc.run(DEMO, check_all=True).stderr
    assert int(sdfc.run(DEMO, check_all=True, no_check=["overflow"]).stdout) == WRAPPED
    assert int(sdfc.run(DEMO, check=True).stdout) == WRAPPED
    with pytest.raises(ValueError, match="is no kind of check"):
        sdfc.compile(DEMO, check_all=True, no_check=["all"])


def test_danac():
    text = "def main\n  writeInteger: -readInteger()\n"
    assert "[overflow]" in harness.command("danac", "-f", "--check-all", stdin=text).stdout


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (["--no-check", "overflow"], "--no-check needs --check-all"),
        (["--check-all", "--no-check", "wrap"], "wrap is no kind of check; they are: unset,"),
        (["--check-all", "-x", "ir"], "--check-all needs a program's source"),
    ],
)
def test_usage_errors(options, complaint):
    status, output, errors = harness.command("sdfc", *options, stdin=DEMO)
    assert (status, output) == (2, "") and complaint in errors
