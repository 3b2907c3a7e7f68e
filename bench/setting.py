"""What every measure is given, and what it gives back."""

import shutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import peer
from made_up import FIRST_MONTH, Files
from months import Month
from supplier import Close, Supplier

PROJECT = Path(__file__).resolve().parent.parent

TOOL = Path("examples", "dohovir-bench")


@dataclass(frozen=True)
class Sizes:
    """In sites, each with a contract of its own."""

    close: int = 20_000
    large: int = 100_000
    few: int = 100
    aged: int = 2_000
    shared: int = 10_000
    months: int = 36
    runs: int = 3
    seconds_of_load: float = 5


SMOKE = Sizes(close=70, large=200, few=20, aged=20, shared=70, months=3, runs=1, seconds_of_load=0.2)


@dataclass(frozen=True)
class Row:
    measure: str
    figures: str
    result: str = ""
    target: str = ""
    met: bool = True


@dataclass(frozen=True)
class Setting:
    binaries: Path
    work: Path
    sizes: Sizes

    def files(self, sites: int, shuffled: bool = False) -> Files:
        return Files(self.binaries / TOOL, self.work / "files", sites, shuffled)

    def supplier(self, files: Files, data: Path | str) -> Supplier:
        return Supplier(self.binaries / "dohovir", str(data), files)

    def new_supplier(self, files: Files, name: str = "store") -> Supplier:
        """Takes the place of the last one of that name."""
        data = self.work / "stores" / name
        shutil.rmtree(data, ignore_errors=True)
        data.parent.mkdir(parents=True, exist_ok=True)
        return self.supplier(files, data)

    def helper(self, *words: object) -> list[str]:
        return [str(word) for word in (self.binaries / TOOL, *words)]


@cache
def expected(files: Files, month: Month) -> peer.Lines:
    return peer.lines(files, month)[0]


def checked_close(setting: Setting, files: Files, name: str = "store") -> tuple[Supplier, Close]:
    supplier = setting.new_supplier(files, name)
    close = supplier.first_close()
    supplier.check(FIRST_MONTH, expected(setting.files(files.sites), FIRST_MONTH))
    return supplier, close


@cache
def closed(setting: Setting, sites: int) -> tuple[Supplier, Close]:
    """A store just after its first close, which measures share."""
    return checked_close(setting, setting.files(sites), f"closed-{sites}")
