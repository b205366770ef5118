"""How many cores this process may use."""

import os
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path, PurePosixPath


def usable_cores(root: Path = Path("/")) -> int:
    """A container sees all the host's cores, and is throttled if it passes its CPU quota."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    return min([cores, *(ceil(quota) for quota in map(_quota, _own_groups(root)) if quota > 0)])


def _own_groups(root: Path) -> Iterator[Path]:
    """The folders of this process's CPU control group and those above it, each of which binds."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        # Version 2 names no controller, and version 1 mounts each set of them apart.
        if not controllers or "cpu" in controllers.split(","):
            group = PurePosixPath(name.lstrip("/"))
            for mount in {controllers, controllers and "cpu"}:
                for level in (group, *group.parents):
                    yield root / "sys/fs/cgroup" / mount / level


def _quota(group: Path) -> float:
    """In cores. It is not positive where there is no limit."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = " ".join((group / name).read_text() for name in names).split()
            return int(quota) / int(period)
    return 0.0
