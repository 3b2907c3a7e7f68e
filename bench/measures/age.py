"""A close after years of plans, advances, readings, finals and payments, against the first."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from made_up import FIRST_MONTH, TRANSMISSION, Files
from months import Month
from setting import Row, Setting, checked_close, expected
from supplier import Close, Supplier, middle


def measure(setting: Setting) -> Iterator[Row]:
    files, months = setting.files(setting.sizes.aged), setting.sizes.months
    month, history = FIRST_MONTH + (months - 1), _history(setting, files)
    firsts, lasts = [], []
    for _ in range(setting.sizes.runs):
        firsts.append(checked_close(setting, files)[1])
        supplier = setting.new_supplier(files)
        shutil.copytree(history, supplier.data)
        # The built-in tariffs of the years between have taken the place of the first month's.
        supplier.run((month - 1).day(19), "series", "set", "transmission", TRANSMISSION, "--from", month.day(1))
        plans = supplier.plan(month)
        _settle(supplier, month - 1)
        supplier.declare(month + 1)
        lasts.append(Close(plans, supplier.meter(month), supplier.tick(month)))
        supplier.check(month, expected(files, month))

    first, last = middle(firsts), middle(lasts)
    ratio = last.whole.seconds / first.whole.seconds
    name = f"Close of {files.sites:,} sites in month {months}, against the first"
    yield Row(name, f"{last} against {first}", f"{ratio:.2f}×", "at most 2×", ratio <= 2)

    audit = supplier.run((month + 1).day(1), "audit", "verify")
    ratio = audit.seconds / (months * first.whole.seconds)
    name = f"`audit verify` of that store, against {months} first closes"
    yield Row(name, f"{audit.seconds:.1f} s", f"{ratio:.2f}×", "at most 1×", ratio <= 1)

    size = supplier.bytes_on_disk()
    each = size / files.sites / sum(len((FIRST_MONTH + past).hours()) for past in range(months))
    yield Row(
        "That store on disk, for a site-hour", f"{size / 1e6:,.0f} MB", f"{each:.1f} bytes", "at most 32", each <= 32
    )


def _history(setting: Setting, files: Files) -> Path:
    """The store just before the last month's plans. It takes minutes to make, so it is kept."""
    kept = setting.work / f"history-{files.sites}-{setting.sizes.months}"
    if not kept.exists():
        supplier = setting.new_supplier(files, "history")
        supplier.open()
        supplier.plan(FIRST_MONTH)
        for month in (FIRST_MONTH + past for past in range(setting.sizes.months - 2)):
            supplier.plan(month + 1)
            _settle(supplier, month)
            if month != FIRST_MONTH:
                files.plans(month).unlink()
                files.readings(month).unlink()
        Path(supplier.data).rename(kept)
    return kept


def _settle(supplier: Supplier, month: Month) -> None:
    supplier.meter(month)
    supplier.tick(month)
    supplier.pay(month, "final", (month + 1).day(10))
