"""A close on PostgreSQL, and its tick shared out between workers."""

import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from made_up import FIRST_MONTH
from process import Cost, timed, warm
from setting import PROJECT, Row, Setting, expected
from supplier import Close


def measure(setting: Setting) -> Iterator[Row]:
    files = setting.files(setting.sizes.shared)
    with _server() as new_store:

        def one_close(workers: int, environment: dict[str, str]) -> Close:
            supplier = setting.supplier(files, new_store())
            plans, readings = supplier.until_first_readings(), supplier.meter(FIRST_MONTH)
            warm()
            tick = timed(supplier.command((FIRST_MONTH + 1).day(1), "tick"), workers, environment)
            supplier.check(FIRST_MONTH, expected(files, FIRST_MONTH))
            supplier.run((FIRST_MONTH + 1).day(1), "audit", "verify")
            return Close(plans, readings, tick)

        def close(workers: int, environment: dict[str, str]) -> Close:
            closes = [one_close(workers, environment) for _ in range(setting.sizes.runs)]
            return sorted(closes, key=lambda one: one.tick)[len(closes) // 2]

        alone = close(1, {})
        yield Row(f"Close of {files.sites:,} sites on PostgreSQL", str(alone))
        yield _compared("Its tick by two workers, against one", close(2, {}).tick, alone.tick)
        one_thread = {"RAYON_NUM_THREADS": "1"}
        yield _compared("The same, each deciding on one thread", close(2, one_thread).tick, close(1, one_thread).tick)


def _compared(name: str, two: Cost, one: Cost) -> Row:
    return Row(name, f"{two.seconds:.2f} s against {one.seconds:.2f} s", f"{one.seconds / two.seconds:.2f}× as fast")


@contextmanager
def _server() -> Iterator[Callable[[], str]]:
    """A cluster of its own. Gives what makes a new database in it."""
    environment = {**os.environ, "DOHOVIR_POSTGRES_DIR": f"{tempfile.gettempdir()}/dohovir-bench-{os.getpid()}"}

    def control(verb: str) -> str:
        return subprocess.check_output([PROJECT / ".ci" / "postgres", verb], env=environment, text=True).strip()

    try:
        control("start")
        yield lambda: control("new-store")
    finally:
        control("stop")
