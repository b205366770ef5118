import os

import pytest

from millpool.engine.cores import usable_cores

V1 = "4:cpu,cpuacct:/docker/abc\n3:memory:/other"
QUOTA, PERIOD = "cpu.cfs_quota_us", "cpu.cfs_period_us"


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000"}, 2),
        ("0::/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/", {"cpu.max": "9900000 100000"}, 64),
        ("0::/a/b", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "max 100000"}, 3),
        (V1, {f"cpu,cpuacct/{QUOTA}": "400000", f"cpu,cpuacct/{PERIOD}": "100000"}, 4),
        (V1, {f"cpu/docker/abc/{QUOTA}": "200000", f"cpu/docker/abc/{PERIOD}": "100000"}, 2),
        (V1, {f"cpu/{QUOTA}": "-1", f"cpu/{PERIOD}": "100000"}, 64),
        (None, {}, 64),
    ],
)
def test_a_containers_cpu_quota_limits_the_threads(monkeypatch, tmp_path, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert usable_cores(tmp_path) == cores
