"""How many cores this process can use. `os.cpu_count` gives the host's, even in a container."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath


def usable_cores(root: Path = Path("/")) -> int:
    """Return the least of the CPU affinity and any cgroup's quota, rounded up."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    return min([cores, *(quota for folder in _cgroups(root) if (quota := _quota(folder)))])


def _cgroups(root: Path) -> Iterator[Path]:
    """Yield this process's cgroup and those above it. A container may see only the top one."""
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="surrogateescape").splitlines()
    except OSError:
        return
    for line in lines:
        controllers, _, path = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            mount = root / "sys/fs/cgroup" / ("cpu" if controllers else "")
            own = PurePosixPath(path.lstrip("/"))
            yield from (mount / group for group in (own, *own.parents))


def _quota(folder: Path) -> int | None:
    """Read version 2's file, or version 1's two. No limit is written as `max`, or as -1."""
    for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
        with suppress(OSError, ValueError):
            quota, period = (int(n) for name in names for n in (folder / name).read_text().split())
            if quota > 0 and period > 0:
                return math.ceil(quota / period)
    return None
