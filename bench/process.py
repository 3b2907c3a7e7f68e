"""Runs whole processes, and tells what they cost."""

import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path


class Failed(Exception):
    """A command failed, or a result is wrong."""


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float = 0
    cpu_seconds: float = 0
    peak_bytes: int = 0

    def __add__(self, other: "Cost") -> "Cost":
        peak = max(self.peak_bytes, other.peak_bytes)
        return Cost(self.seconds + other.seconds, self.cpu_seconds + other.cpu_seconds, peak)


def median(costs: Iterable[Cost]) -> Cost:
    ordered = sorted(costs)
    return ordered[len(ordered) // 2]


def warm(*paths: Path) -> None:
    """Brings files into the page cache, and leaves the disk with nothing of an earlier step to write."""
    for path in paths:
        with path.open("rb", buffering=0) as file:
            while file.read(1 << 20):
                pass
    os.sync()


def timed(command: Sequence[str], copies: int = 1, environment: Mapping[str, str] | None = None) -> Cost:
    """From the start of the first copy to the exit of the last."""
    return launcher().submit(_timed, command, copies, {**os.environ, **(environment or {})}).result()


@cache
def launcher() -> ProcessPoolExecutor:
    """A child's peak memory counts its parent's, so commands are started from a process that stays small."""
    pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    pool.submit(int).result()
    return pool


def _timed(command: Sequence[str], copies: int, environment: Mapping[str, str]) -> Cost:
    started = time.perf_counter()
    children = [
        subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        for _ in range(copies)
    ]
    cost = Cost()
    for child in children:
        said = child.stderr.read() if child.stderr else ""
        _, child.returncode, used = os.wait4(child.pid, 0)
        if child.returncode != 0:
            raise Failed(f"{' '.join(command[3:])}: {said}")
        cost += Cost(0, used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
    return cost + Cost(time.perf_counter() - started)
