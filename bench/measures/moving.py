"""Moving running contracts in, and previewing their month, against their close."""

from collections.abc import Iterator
from decimal import Decimal

from made_up import FIRST_MONTH, OPENING_DEBT, Files
from process import Cost, Failed, median
from setting import Row, Setting, expected
from supplier import Close, middle


def move_in(setting: Setting, files: Files) -> Cost:
    supplier, day = setting.new_supplier(files, "moved"), FIRST_MONTH.day(1)
    supplier.run(day, "init", files.supplier())
    contracts, opening = files.running_contracts(), files.opening()
    cost = supplier.run(day, "contract", "import", contracts) + supplier.run(day, "opening", "import", opening)
    owed = sum(Decimal(row["owed"]) for row in supplier.ask(day, "contract", "list"))
    if owed != OPENING_DEBT * files.sites:
        raise Failed(f"{files.sites} contracts moved in owing {owed}, and each should owe {OPENING_DEBT}")
    return cost


def preview_and_close(setting: Setting, files: Files) -> tuple[Cost, Close]:
    supplier, day = setting.new_supplier(files), (FIRST_MONTH + 1).day(1)
    plans, readings = supplier.until_first_readings(), supplier.meter(FIRST_MONTH)
    preview = supplier.run(day, "invoice", "preview", "--json")
    drafted = [draft["lines"] for draft in supplier.ask(day, "invoice", "preview", "--month", FIRST_MONTH)]
    close = Close(plans, readings, supplier.tick(FIRST_MONTH))
    supplier.check(FIRST_MONTH, expected(files, FIRST_MONTH))
    issued = supplier.ask(day, "invoice", "list", "--month", FIRST_MONTH, "--kind", "final")
    if drafted != [invoice["lines"] for invoice in issued]:
        raise Failed("the tick did not issue the lines that the preview showed")
    return preview, close


def measure(setting: Setting) -> Iterator[Row]:
    files, runs = setting.files(setting.sizes.close), range(setting.sizes.runs)
    moves = [move_in(setting, files) for _ in runs]
    pairs = [preview_and_close(setting, files) for _ in runs]
    close = middle([close for _, close in pairs]).whole
    measures = {
        f"Moving in {files.sites:,} contracts with their opening items, against their close": median(moves),
        "`invoice preview` of their month, against their close": median([preview for preview, _ in pairs]),
    }
    for name, cost in measures.items():
        ratio = cost.seconds / close.seconds
        yield Row(
            name, f"{cost.seconds:.2f} s against {close.seconds:.2f} s", f"{ratio:.2f}×", "at most 2×", ratio <= 2
        )
