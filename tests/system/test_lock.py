"""The lock has a wheel of everything that runs, for each platform and Python that is supported."""

import re
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.tags import compatible_tags, cpython_tags
from packaging.utils import parse_wheel_filename

from tests.support.installs import UV, needs_uv, run
from tests.support.problems import ROOT

# `sys_platform`, `platform_machine`, the wheels' platform tags, and the last minor of Python 3.
PLATFORMS = [
    ("linux", "x86_64", "manylinux.*_x86_64", 15),
    ("linux", "aarch64", "manylinux.*_aarch64", 15),
    ("win32", "AMD64", "win_amd64", 15),
    ("darwin", "arm64", "macosx.*_(arm64|universal2)", 15),
    ("darwin", "x86_64", "macosx.*_(x86_64|universal2)", 13),  # numba has no later wheel for it.
]


def has_wheel(package, minor, platform):
    fitting = [*cpython_tags((3, minor), [f"cp3{minor}"], ["any"])]
    fitting += compatible_tags((3, minor), platforms=["any"])
    return any(
        (tag.interpreter, tag.abi) in {(fit.interpreter, fit.abi) for fit in fitting}
        and re.fullmatch(f"any|{platform}", tag.platform)
        for wheel in package.get("wheels", ())
        for tag in parse_wheel_filename(wheel["url"].rpartition("/")[2])[3]
    )


@needs_uv
@pytest.mark.parametrize(("system", "machine", "platform", "last"), PLATFORMS)
def test_the_locked_versions_install_with_no_compiler(system, machine, platform, last):
    packages = tomllib.loads((ROOT / "uv.lock").read_text())["package"]
    locked = {f"{package['name']}=={package['version']}": package for package in packages}
    flags = ["--no-dev", "--no-emit-project", "--no-hashes", "--no-annotate", "--no-header"]
    needs = list(map(Requirement, run(UV, "export", "--frozen", *flags, cwd=ROOT).splitlines()))
    for minor in range(11, last + 1):
        target = {"sys_platform": system, "platform_machine": machine}
        target |= {"python_version": f"3.{minor}", "python_full_version": f"3.{minor}.0"}
        pins = [
            f"{n.name}{n.specifier}" for n in needs if not n.marker or n.marker.evaluate(target)
        ]
        assert any(pin.startswith("numba==") for pin in pins)
        assert [pin for pin in pins if not has_wheel(locked[pin], minor, platform)] == [], minor
