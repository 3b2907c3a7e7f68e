"""A supplier's store, taken through its months by the command line."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from made_up import DISTRIBUTION, FIRST_MONTH, TRANSMISSION, Files
from months import Month
from peer import ITEMS, Lines
from process import Cost, Failed, timed, warm


@dataclass(frozen=True)
class Close:
    plans: Cost
    readings: Cost
    tick: Cost

    @property
    def whole(self) -> Cost:
        return self.plans + self.readings + self.tick

    def __str__(self) -> str:
        steps = (f"{step.seconds:.2f}" for step in (self.plans, self.readings, self.tick))
        return f"{self.whole.seconds:.2f} s ({' + '.join(steps)})"


def middle(closes: list[Close]) -> Close:
    return sorted(closes, key=lambda close: close.whole)[len(closes) // 2]


@dataclass(frozen=True)
class Supplier:
    binary: Path
    # A folder or a URL.
    data: str
    files: Files

    def command(self, day: date, *words: object) -> list[str]:
        return [str(word) for word in (self.binary, "--data", self.data, *words, "--on", day)]

    def run(self, day: date, *words: object) -> Cost:
        return timed(self.command(day, *words))

    def ask(self, day: date, *words: object) -> Any:
        return json.loads(
            subprocess.run(self.command(day, *words, "--json"), stdout=subprocess.PIPE, check=True).stdout
        )

    def open(self) -> None:
        day = (FIRST_MONTH - 1).day(1)
        self.run(day, "init", self.files.supplier())
        tariffs = {"transmission": TRANSMISSION} | {
            f"distribution/{name}": price for name, price in DISTRIBUTION.items()
        }
        for series, price in tariffs.items():
            self.run(day, "series", "set", series, price, "--from", day)
        self.run(day, "contract", "import", self.files.contracts())

    def plan(self, month: Month) -> Cost:
        """All that the month before holds for a month: plans, advances and their payment. Gives the plans' cost."""
        warm(self.files.plans(month))
        cost = self.run((month - 1).day(19), "plan", "import", self.files.plans(month))
        self._advance(month)
        return cost

    def declare(self, month: Month) -> None:
        """The same with monthly figures, for a month that is not going to be closed."""
        self.run((month - 1).day(19), "volume", "import", self.files.declared(month))
        self._advance(month)

    def meter(self, month: Month) -> Cost:
        day = (month + 1).day(1)
        self.run(day, "series", "import", "dam", self.files.prices(month))
        warm(self.files.readings(month))
        return self.run(day, "meter", "import", self.files.readings(month))

    def tick(self, month: Month) -> Cost:
        """The one that issues the month's final invoices."""
        warm()
        return self.run((month + 1).day(1), "tick")

    def until_first_readings(self) -> Cost:
        """From nothing to the end of the first month. Gives the cost of its plans."""
        self.open()
        plans = self.plan(FIRST_MONTH)
        self.run(FIRST_MONTH.day(1), "tick")
        self.declare(FIRST_MONTH + 1)
        return plans

    def first_close(self) -> Close:
        return Close(self.until_first_readings(), self.meter(FIRST_MONTH), self.tick(FIRST_MONTH))

    def pay(self, month: Month, kind: str, day: date) -> None:
        """Every consumer pays what is left of its invoice of that kind."""
        owed = (invoice for invoice in self._invoices(month, kind, day) if Decimal(invoice["unpaid"]) > 0)
        if rows := "".join(f"{invoice['contract']},{day},{invoice['unpaid']},{month}\n" for invoice in owed):
            path = self.files.contracts().with_name("payments.csv")
            path.write_text(f"contract,date,amount,month\n{rows}")
            self.run(day, "payment", "import", path)

    def check(self, month: Month, expected: Lines) -> None:
        """Fails unless each site has one final invoice, with DuckDB's lines and no others."""
        left = dict(expected)
        for invoice in self._invoices(month, "final", (month + 1).day(1)):
            site = invoice["lines"][0]["site"]
            billed = sorted((line["site"], line["item"], Decimal(line["amount"])) for line in invoice["lines"])
            right = sorted((site, item, amount) for item, amount in zip(ITEMS, left.pop(site, ())))
            if billed != right:
                raise Failed(f"invoice {invoice['number']} has {billed}, and DuckDB has {right}")
        if left or len(expected) != self.files.sites:
            raise Failed(
                f"of {self.files.sites} sites DuckDB billed {len(expected)}, and Dohovir missed {len(left)} of those"
            )

    def bytes_on_disk(self) -> int:
        return sum(path.stat().st_size for path in Path(self.data).rglob("*") if path.is_file())

    def _advance(self, month: Month) -> None:
        before = month - 1
        self.run(before.day(20), "series", "set", "dam-average", "3700.00", "--month", month - 2)
        self.run(before.day(20), "tick")
        self.pay(month, "advance", before.day(25))

    def _invoices(self, month: Month, kind: str, day: date) -> Iterator[Any]:
        yield from self.ask(day, "invoice", "list", "--month", month, "--kind", kind)
