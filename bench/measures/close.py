"""A month's close against DuckDB, and the audit and the size of the store that it leaves."""

from collections.abc import Iterator

import peer
from made_up import FIRST_MONTH
from process import median
from setting import Row, Setting
from supplier import middle


def measure(setting: Setting) -> Iterator[Row]:
    files = setting.files(setting.sizes.close)
    closes, queries, audits = [], [], []
    for _ in range(setting.sizes.runs):
        supplier = setting.new_supplier(files)
        closes.append(supplier.first_close())
        lines, query = peer.lines(files, FIRST_MONTH)
        queries.append(query)
        supplier.check(FIRST_MONTH, lines)
        audits.append(supplier.run((FIRST_MONTH + 1).day(1), "audit", "verify"))

    close, query, audit = middle(closes), median(queries), median(audits)
    ratio = close.whole.seconds / query.seconds
    figures = (
        f"{close} against {query.seconds:.2f} s; CPU {close.whole.cpu_seconds:.2f} s against {query.cpu_seconds:.2f} s"
    )
    yield Row(
        f"Close of {files.sites:,} sites, against DuckDB from CSV", figures, f"{ratio:.2f}×", "at most 1×", ratio <= 1
    )

    ratio = audit.seconds / close.whole.seconds
    yield Row(
        "`audit verify` of that store, against its close",
        f"{audit.seconds:.2f} s",
        f"{ratio:.2f}×",
        "at most 1×",
        ratio <= 1,
    )

    size = supplier.bytes_on_disk()
    each = size / files.sites / len(FIRST_MONTH.hours())
    yield Row(
        "That store on disk, for a site-hour", f"{size / 1e6:,.0f} MB", f"{each:.1f} bytes", "at most 32", each <= 32
    )
