"""Installed outside the checkout, from a wheel and from a git URL."""

import os
import shutil
import subprocess
import sys
import sysconfig

import pytest

from tests.harness import ROOT, execute

PARTS = [
    "cards",
    "sdf",
    "restructure",
    "fortran_backend",
    "course_languages",
    "sdfc",
    "pyproject.toml",
    "README.md",
]


def check(*command, cwd=None):
    subprocess.run(command, cwd=cwd, check=True, capture_output=True)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_runs_an_example(tmp_path, origin):
    project, site = tmp_path / "project", tmp_path / "site"
    project.mkdir()
    for part in PARTS:
        (shutil.copytree if (ROOT / part).is_dir() else shutil.copy)(ROOT / part, project / part)
    pip = [sys.executable, "-m", "pip"]
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    if origin == "wheel":
        check(*pip, "wheel", *offline, "--wheel-dir", tmp_path, project)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        author = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init"], ["add", "."], [*author, "commit", "-m", "Test"]):
            check("git", *step, cwd=project)
        requirement = f"git+{project.as_uri()}"
    check(*pip, "install", *offline, "--target", site, requirement)
    shutil.rmtree(project)
    # Without `site`, Python finds the dependencies but not the editable checkout.
    path = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    example = ROOT / "examples" / "primes.sdf"
    command = [sys.executable, "-S", site / "bin" / "sdfc", "--run", example]
    result = execute(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path})
    assert result == (0, example.with_suffix(".out").read_text(), "")
