"""Installs the project outside the checkout. This needs the package index, or uv's cache."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.problems import PAPER_FILE, ROOT, read

UV = os.environ.get("UV") or shutil.which("uv") or shutil.which(ROOT / ".tools" / "bin" / "uv")


def run(*command, cwd):
    subprocess.run([*map(str, command)], cwd=cwd, check=True)


def as_wheel(folder):
    run(UV, "build", "--quiet", "--wheel", "--out-dir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def as_git_url(folder):
    """A repository of the working tree, so that changes that are not committed are tested too."""
    repository = folder / "repository"
    run("git", "init", "--quiet", repository, cwd=folder)
    git = ["git", "-c", "user.name=Tests", "-c", "user.email=tests@example.com"]
    git += ["--git-dir", repository / ".git", "--work-tree", ROOT]
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--message", "The working tree", cwd=ROOT)
    return f"git+{repository.as_uri()}"


@pytest.mark.skipif(UV is None, reason="uv is not installed")
@pytest.mark.parametrize("source", [as_wheel, as_git_url])
def test_an_installed_copy_migrates_and_runs_the_job(source, deploy, tmp_path):
    run(UV, "venv", "--quiet", "--python", sys.executable, "venv", cwd=tmp_path)
    run(
        UV,
        "export",
        "--quiet",
        "--frozen",
        "--no-emit-project",
        "--no-hashes",
        "-o",
        tmp_path / "locked.txt",
        cwd=ROOT,
    )
    run(
        UV,
        "pip",
        "install",
        "--quiet",
        "--python",
        "venv",
        "-c",
        "locked.txt",
        source(tmp_path),
        cwd=tmp_path,
    )
    deployment = deploy(cache_dir=tmp_path / "cache")
    # A user's own packages of the same names, in the folder where the command is run.
    for name in ("app", "workers", "migrations"):
        (deployment.folder / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    server = deployment.serve(tmp_path / "venv" / "bin" / "millpool")
    server.api.post("/imports", read(PAPER_FILE))
    assert len(server.api.plan(server.api.allocate(start="2027-01-04T00:00:00Z"))["orders"]) == 12
    assert server.output().count("Compiling the search kernels") == 1
