"""The library inside other people's programs."""

import shutil
import sys

import pytest

from millpool.engine.kernels.jit.compiling import cache_folder
from tests.support.installs import run
from tests.support.problems import PAPER_FILE
from tests.support.processes import millpool

SOLVE = f"""
import pathlib, millpool
problem = millpool.read_document(millpool.Problem, pathlib.Path({str(PAPER_FILE)!r}).read_bytes())
print(millpool.solve(problem, millpool.SolveOptions(max_iterations=3)).lower_bound)
"""
OWN_LP = """
import highspy
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 2)
highs.addVar(0, 1)
assert highs.run() == highspy.HighsStatus.kOk
"""


def test_a_project_with_its_own_app_package_gets_every_name_and_no_server(tmp_path):
    for name in ("app", "workers", "migrations"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('the wrong package')")
    script = """
import sys
from millpool import Client
assert not {"numba", "numpy"} & sys.modules.keys()
from millpool import *
print(sorted({"sqlalchemy", "fastapi", "celery", "alembic"} & sys.modules.keys()))
"""
    assert run(sys.executable, "-c", script, cwd=tmp_path) == "[]\n"


def test_a_hosts_own_use_of_highs_and_the_bound_leave_each_other_alone(tmp_path):
    alone = run(sys.executable, "-c", SOLVE + OWN_LP, cwd=tmp_path)
    assert run(sys.executable, "-c", OWN_LP + SOLVE, cwd=tmp_path) == alone


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_kernel_cache_is_compiled_again(tmp_path, suffix):
    folder = shutil.copytree(cache_folder(), tmp_path / cache_folder().name)
    (damaged,) = folder.rglob(f"*mark_crowded*.{suffix}")
    whole = damaged.read_bytes()
    middle = len(whole) // 2
    damaged.write_bytes(
        b"" if suffix == "nbi" else whole[:middle] + bytes(64) + whole[middle + 64 :]
    )
    for is_compiled in (True, False):
        result = millpool("solve", PAPER_FILE, "--max-iterations", 1, cache_dir=tmp_path)
        assert "Valid plan" in result.stdout, result.stderr
        assert ("Compiling" in result.stderr) == is_compiled
