"""The files of a supplier with one-site contracts. Every name, code, price and volume is made up."""

import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from months import Month

FIRST_MONTH = Month(2022, 8)
SUPPLIER = """name = "ТОВ «Вигадане Світло»"
code = "99000011"
energy_iban = "UA613999990000026031000000001"
sanctions_iban = "UA263999990000026001000000002"
"""
# UAH/MWh.
TRANSMISSION = "345.64"
DISTRIBUTION = {"north": "1012.37", "south": "1187.05", "east": "893.40", "west": "1342.91"}
# What each contract that moves in has left to pay: on an old invoice, and on an instalment.
OPENING_DEBT = Decimal("9000.00") + Decimal("2000.00")


def contract_id(number: int) -> str:
    return f"K-{number + 1}"


def eic(number: int) -> str:
    """In another order than the contracts'."""
    signs = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-"
    starts = (f"62Z{number * 2_654_435_761 % 10**11:011}{last}" for last in "01")
    sums = ((start, sum(signs.index(sign) * (16 - at) for at, sign in enumerate(start))) for start in starts)
    codes = (start + signs[36 - (total - 1) % 37] for start, total in sums)
    return next(code for code in codes if not code.endswith("-"))


def tax_code(number: int) -> str:
    start = f"9{number:06}"
    sums = (sum(int(digit) * (at + first) for at, digit in enumerate(start)) % 11 for first in (1, 3))
    return start + str(next((total for total in sums if total < 10), 0))


@dataclass(frozen=True)
class Files:
    """Each file is made when it is first asked for, and kept."""

    helper: Path
    root: Path
    sites: int
    shuffled: bool = False

    def supplier(self) -> Path:
        return self._text("supplier.toml", lambda: SUPPLIER)

    def contracts(self) -> Path:
        def row(number: int) -> str:
            tariff = list(DISTRIBUTION)[number % len(DISTRIBUTION)]
            consumer = f"ТОВ «Вигадане {number + 1}»,{tax_code(number)}"
            return f"{contract_id(number)},platforma4-a1,{FIRST_MONTH.day(1)},{consumer},{eic(number)},A,{tariff}\n"

        header = "contract,offer,start,name,code,eic,group,distribution\n"
        return self._text("contracts.csv", lambda: header + "".join(map(row, range(self.sites))))

    def running_contracts(self) -> Path:
        """The same contracts, supplied for a year already."""

        def text() -> str:
            header, *rows = self.contracts().read_text(encoding="utf-8").splitlines()
            return f"{header},running_since\n" + "".join(f"{row},{(FIRST_MONTH - 12).day(1)}\n" for row in rows)

        return self._text("running-contracts.csv", text)

    def opening(self) -> Path:
        def rows(number: int) -> str:
            contract, before = contract_id(number), FIRST_MONTH - 1
            debt = f"{contract},debt,{before},A-{number},{FIRST_MONTH.day(15)},12000.00,3000.00\n"
            return f"{debt}{contract},advance,{FIRST_MONTH},B-{number},{before.day(28)},10000.00,8000.00\n"

        header = "contract,kind,month,document,due,amount,paid\n"
        return self._text("opening.csv", lambda: header + "".join(map(rows, range(self.sites))))

    def declared(self, month: Month) -> Path:
        rows = (f"{eic(number)},{month},100000\n" for number in range(self.sites))
        return self._text(f"declared-{month}.csv", lambda: "site,month,kwh\n" + "".join(rows))

    def prices(self, month: Month) -> Path:
        chance = random.Random(str(month))
        rows = (f"{day},{hour},{chance.randrange(90_000, 690_000) / 100:.2f}\n" for day, hour in month.hours())
        return self._text(f"dam-{month}.csv", lambda: "date,hour,value\n" + "".join(rows))

    def plans(self, month: Month) -> Path:
        return self._hourly("plans", month, spread_percent=5)

    def readings(self, month: Month) -> Path:
        """About half of them fall outside the plan's band."""
        return self._hourly("readings", month, spread_percent=20)

    def _hourly(self, name: str, month: Month, spread_percent: int) -> Path:
        order = "shuffled" if self.shuffled else "by-site"

        def write(path: Path) -> None:
            command = [self.helper, "volumes", path, self.contracts(), self.prices(month), spread_percent, order]
            subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, check=True)

        return self._kept(f"{name}-{month}-{order}.csv", write)

    def _text(self, name: str, text: Callable[[], str]) -> Path:
        return self._kept(name, lambda path: path.write_text(text(), encoding="utf-8"))

    def _kept(self, name: str, write: Callable[[Path], object]) -> Path:
        path = self.root / str(self.sites) / name
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            unfinished = path.with_suffix(".part")
            write(unfinished)
            unfinished.rename(path)
        return path
