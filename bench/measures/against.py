"""A month's close by this build and by another, turn and turn about, so that both meet the same noise."""

import dataclasses
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

from made_up import FIRST_MONTH
from setting import Row, Setting, expected
from supplier import Close

FIGURES: dict[str, Callable[[Close], float]] = {
    "The whole close": lambda close: close.whole.seconds,
    "Its CPU time": lambda close: close.whole.cpu_seconds,
    "Its plans": lambda close: close.plans.seconds,
    "Its readings": lambda close: close.readings.seconds,
    "Its tick": lambda close: close.tick.seconds,
}


def measure(setting: Setting, other: Path) -> Iterator[Row]:
    files = setting.files(setting.sizes.close)
    lines = expected(files, FIRST_MONTH)

    def close_by(binary: Path) -> Close:
        supplier = dataclasses.replace(setting.new_supplier(files), binary=binary)
        close = supplier.first_close()
        supplier.check(FIRST_MONTH, lines)
        return close

    ours: list[Close] = []
    theirs: list[Close] = []
    turns = [(ours, setting.binaries / "dohovir"), (theirs, other)]
    for _ in range(setting.sizes.runs):
        for closes, binary in turns:
            closes.append(close_by(binary))
        # Whichever goes first may find the machine in another state.
        turns.reverse()

    yield Row(f"Close of {files.sites:,} sites, against `{other.name}`", f"{len(ours)} pair(s): median (least–most)")
    for name, figure in FIGURES.items():
        own_seconds, their_seconds = [figure(close) for close in ours], [figure(close) for close in theirs]
        ratios = [own / their for own, their in zip(own_seconds, their_seconds, strict=True)]
        yield Row(name, f"{spread(own_seconds, ' s')} against {spread(their_seconds, ' s')}", spread(ratios, "×"))


def spread(values: list[float], unit: str) -> str:
    return f"{statistics.median(values):.2f}{unit} ({min(values):.2f}–{max(values):.2f})"
