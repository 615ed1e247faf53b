"""What a command costs. A machine's speed drifts, so commands are timed in turns and compared within each turn."""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import median


class Failed(Exception):
    """A command that did not succeed, with its last words."""


@dataclass
class Usage:
    cpu: float
    wall: float
    mib: float
    out: str


def measure(command: list[str], threads: int = 1) -> Usage:
    environment = {**os.environ, "RAYON_NUM_THREADS": str(threads), "OMP_NUM_THREADS": "1"}
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.monotonic()
        try:
            child = subprocess.Popen(command, stdout=out, stderr=err, env=environment)
        except OSError as failure:
            raise Failed(failure) from failure
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode != 0:
            raise Failed((err.read().strip().splitlines() or [f"exit status {child.returncode}"])[-1])
        return Usage(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss / 1024, out.read())


def in_turns(turns: int, *works: Callable[[], Usage]) -> list[list[Usage]]:
    """Each work's usage in each turn."""
    return [list(usages) for usages in zip(*([work() for work in works] for _ in range(turns)))]


def ratio(above: Iterable[float], below: Iterable[float]) -> float:
    """The median of the turns' ratios."""
    return median(a / b for a, b in zip(above, below))


def cpu(usages: list[Usage]) -> list[float]:
    return [usage.cpu for usage in usages]


def cost(usages: list[Usage]) -> str:
    return f"{median(cpu(usages)):.1f} s, {median(usage.mib for usage in usages):,.0f} MiB"


def growth(after: list[Usage], before: list[Usage]) -> str:
    memory = ratio((usage.mib for usage in after), (usage.mib for usage in before))
    return f"{ratio(cpu(after), cpu(before)):.2f}× CPU, {memory:.2f}× memory"
