"""Measures Dohovir on made-up data, and prints a table.

It fails if any invoice line differs from DuckDB's, a request fails or a payment is lost. A missed target is only marked.
"""

import argparse
import dataclasses
import os
import platform
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import duckdb

from measures import against, age, api, close, commands, kernel, moving, postgres, scale
from process import Failed, launcher
from setting import PROJECT, SMOKE, Row, Setting, Sizes

MEASURES: dict[str, Callable[[Setting], Iterator[Row]]] = {
    "close": close.measure,
    "moving": moving.measure,
    "kernel": kernel.measure,
    "scale": scale.measure,
    "commands": commands.measure,
    "age": age.measure,
    "api": api.measure,
    "postgres": postgres.measure,
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=f"any of: {', '.join(MEASURES)} (default: all)")
    parser.add_argument("--smoke", action="store_true", help="tiny sizes, only to check the results")
    parser.add_argument("--sites", type=int, metavar="N", help="one size for every measure")
    parser.add_argument("--runs", type=int, metavar="N", help="take the median of so many (default: 3)")
    parser.add_argument("--binaries", type=Path, metavar="DIR", help="use this build, such as target/debug")
    parser.add_argument("--against", type=Path, metavar="BINARY", help="with `close`: compare with another dohovir")
    parser.add_argument(
        "--work",
        type=Path,
        metavar="DIR",
        default=PROJECT / "target" / "bench" / "work",
        help="where made-up files are kept between runs (default: target/bench/work)",
    )
    given = parser.parse_args()
    for name in set(given.measures) - set(MEASURES):
        parser.error(f"there is no measure {name}")
    if given.sites is not None and not 10 <= given.sites <= 1_000_000 or given.runs is not None and given.runs < 1:
        parser.error("--sites is 10 to 1000000, and --runs at least 1")
    if given.against and given.measures != ["close"]:
        parser.error("--against goes with the measure close alone")
    if given.against and not (given.against.is_file() and os.access(given.against, os.X_OK)):
        parser.error(f"{given.against} is not a program")
    return given


def sizes(given: argparse.Namespace) -> Sizes:
    chosen, sites = SMOKE if given.smoke else Sizes(), given.sites
    if sites:
        chosen = dataclasses.replace(chosen, close=sites, large=sites, aged=sites, shared=sites)
    return dataclasses.replace(chosen, runs=given.runs or chosen.runs)


def build() -> Path:
    for target in ([], ["--package", "dohovir-bench", "--example", "dohovir-bench"]):
        subprocess.run(["cargo", "build", "--release", *target], cwd=PROJECT, check=True)
    return PROJECT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"


def machine() -> str:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{os.cpu_count()} cores, {platform.machine()}, {memory:.0f} GiB, DuckDB {duckdb.__version__}"


def main() -> None:
    given = arguments()
    launcher()
    setting = Setting((given.binaries or build()).resolve(), given.work.resolve(), sizes(given))
    print(f"{machine()}\n\n| Measure | Figures | Result | Target |\n|---|---|---|---|", flush=True)
    try:
        for name in given.measures or MEASURES:
            for row in against.measure(setting, given.against.resolve()) if given.against else MEASURES[name](setting):
                target = row.target if row.met or given.smoke else f"{row.target}: **missed**"
                print(f"| {row.measure} | {row.figures} | {row.result} | {target} |", flush=True)
    except (Failed, subprocess.CalledProcessError) as failure:
        sys.exit(f"failed: {failure}")
    shutil.rmtree(setting.work / "stores", ignore_errors=True)
    print("\nEvery result was right. A close's times are (plans + readings + tick).")


if __name__ == "__main__":
    main()
