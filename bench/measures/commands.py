"""One contract's commands in a large store against a small one, as whole processes."""

from collections.abc import Iterator

from daemon import serving
from made_up import FIRST_MONTH, contract_id
from process import median
from setting import Row, Setting, closed
from supplier import Supplier

COMMANDS = {"balance": (), "payment record": ("1.00",)}


def measure(setting: Setting) -> Iterator[Row]:
    few, many = (closed(setting, sites)[0] for sites in (setting.sizes.few, setting.sizes.large))
    count = 7 * setting.sizes.runs
    with serving(few), serving(many):
        served = {name: (_seconds(many, name, count), _seconds(few, name, count)) for name in COMMANDS}
    alone = {name: (_seconds(many, name, count), _seconds(few, name, count)) for name in COMMANDS}

    for how, times, target in (("through", served, "at most 3×"), ("without", alone, "")):
        for name, (large, small) in times.items():
            title = f"`{name}` on {many.files.sites:,} contracts against {few.files.sites:,}, {how} `serve`"
            figures = f"{large * 1000:.1f} ms against {small * 1000:.1f} ms"
            yield Row(title, figures, f"{large / small:.1f}×", target, not target or large <= 3 * small)


def _seconds(supplier: Supplier, name: str, count: int) -> float:
    """The median over contracts from all parts of the store."""
    contracts = (contract_id(turn * supplier.files.sites // count) for turn in range(count))
    day = (FIRST_MONTH + 1).day(5)
    return median(supplier.run(day, *name.split(), contract, *COMMANDS[name]) for contract in contracts).seconds
