"""A close of ten times the sites, with the rows in order and shuffled, and the idle ticks after it."""

from collections.abc import Iterator

from made_up import FIRST_MONTH
from process import median
from setting import Row, Setting, checked_close, closed
from supplier import Close, middle


def measure(setting: Setting) -> Iterator[Row]:
    sites = setting.sizes.large
    supplier, close = closed(setting, sites)
    idle = median(supplier.run((FIRST_MONTH + 1).day(day), "tick") for day in (2, 3, 4))
    yield _compared(setting, close, shuffled=False)
    yield _compared(setting, checked_close(setting, setting.files(sites, shuffled=True))[1], shuffled=True)

    share = idle.seconds / close.whole.seconds
    name = f"A tick with nothing due on {sites:,} contracts, against their close"
    yield Row(name, f"{idle.seconds * 1000:.0f} ms", f"{share:.1%}", "under 2%", share < 0.02)


def _compared(setting: Setting, large: Close, shuffled: bool) -> Row:
    files = setting.files(setting.sizes.large // 10, shuffled)
    small = middle([checked_close(setting, files)[1] for _ in range(setting.sizes.runs)])
    ratio, peak = large.whole.seconds / small.whole.seconds, large.whole.peak_bytes / 1e9
    name = (
        f"Close of {setting.sizes.large:,} sites against {files.sites:,}, rows {'shuffled' if shuffled else 'by site'}"
    )
    figures, met = f"{large} against {small}", ratio <= 12 and peak < 2
    return Row(name, figures, f"{ratio:.1f}×, {peak:.2f} GB", "at most 12×, under 2 GB", met)
