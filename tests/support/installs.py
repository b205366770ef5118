"""Installs of the project outside the checkout. They need the package index, or uv's cache."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.problems import ROOT

UV = os.environ.get("UV") or shutil.which("uv") or shutil.which(ROOT / ".tools" / "bin" / "uv")
needs_uv = pytest.mark.skipif(UV is None, reason="uv is not installed")


def run(*command, cwd, env=None):
    result = subprocess.run([*map(str, command)], cwd=cwd, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def install(folder, *arguments):
    """Make an environment that holds only this, and return the folder of its programs."""
    run(UV, "venv", "--python", sys.executable, "venv", cwd=folder)
    run(UV, "pip", "install", "--compile-bytecode", "--python", "venv", *arguments, cwd=folder)
    return folder / "venv" / "bin"


def locked_versions(folder):
    """A constraints file, so that a new release of a dependency does not decide a test."""
    export = [UV, "export", "--frozen", "--no-emit-project", "--no-hashes"]
    run(*export, "-o", folder / "locked.txt", cwd=ROOT)
    return folder / "locked.txt"
