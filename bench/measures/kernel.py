"""The rating kernel against DuckDB, both on a month that is in memory."""

import json
import statistics
import subprocess
from collections.abc import Iterator
from decimal import Decimal

import peer
from made_up import FIRST_MONTH
from process import Failed, median
from setting import Row, Setting


def measure(setting: Setting) -> Iterator[Row]:
    files, month = setting.files(setting.sizes.close), FIRST_MONTH
    command = setting.helper("kernel", files.prices(month), files.readings(month), files.plans(month))
    ours = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    sums, queries = peer.sums_in_memory(files, month, runs=len(ours["seconds"]))
    if [tuple(map(Decimal, site)) for site in ours["sums"]] != sums:
        raise Failed("the kernel's sums are not DuckDB's")

    millions = files.sites * len(month.hours()) / 1e6
    kernel, query = millions / statistics.median(ours["seconds"]), millions / median(queries).seconds
    figures = f"{kernel:,.0f} against {query:,.0f} million site-hours a second"
    yield Row(
        "The kernel, against DuckDB in memory",
        figures,
        f"{kernel / query:.1f}× as fast",
        "at least 10×",
        kernel >= 10 * query,
    )
