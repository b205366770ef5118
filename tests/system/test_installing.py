"""Installs the project outside the checkout. This needs the package index, or uv's cache."""

import os
import re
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


def installed_files(folder):
    """Each file that the installer recorded, with its hash, apart from the installer's own."""
    (record,) = folder.glob("**/millpool-*.dist-info/RECORD")
    lines = record.read_text().splitlines()
    return {line for line in lines if not re.search(r"\.dist-info/|bin/millpool,|\.pyc,", line)}


@pytest.mark.skipif(UV is None, reason="uv is not installed")
def test_a_wheel_and_a_git_url_install_one_copy_that_migrates_and_runs_the_job(deploy, tmp_path):
    run(UV, "venv", "--quiet", "--python", sys.executable, "venv", cwd=tmp_path)
    export = [UV, "export", "--quiet", "--frozen", "--no-emit-project", "--no-hashes"]
    run(*export, "-o", tmp_path / "locked.txt", cwd=ROOT)
    install = [UV, "pip", "install", "--quiet", "--python", "venv"]
    run(*install, "-c", "locked.txt", as_git_url(tmp_path), cwd=tmp_path)
    run(*install, "--no-deps", "--target", "wheel", as_wheel(tmp_path), cwd=tmp_path)
    assert installed_files(tmp_path / "venv") == installed_files(tmp_path / "wheel") != set()
    deployment = deploy(cache_dir=tmp_path / "cache")
    # A user's own packages of the same names, in the folder where the command is run.
    for name in ("app", "workers", "migrations"):
        (deployment.folder / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    server = deployment.serve(tmp_path / "venv" / "bin" / "millpool")
    server.api.post("/imports", read(PAPER_FILE))
    assert len(server.api.plan(server.api.allocate(start="2027-01-04T00:00:00Z"))["orders"]) == 12
    assert server.output().count("Compiling the search kernels") == 1
