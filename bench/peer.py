"""DuckDB works out the same lines from the same files, in DECIMAL.

Its types are the narrowest that hold the data, nothing is sniffed, and only the query is timed: not the start of
Python, nor the fetching of the result.
"""

import time
from decimal import Decimal
from pathlib import Path

import duckdb

from made_up import DISTRIBUTION, TRANSMISSION, Files
from months import Month
from process import Cost, warm

ITEMS = ("energy", "deviation", "margin", "transmission", "distribution")
# Each site's amounts, in the order of ITEMS.
Lines = dict[str, tuple[Decimal, ...]]

SUMS = """sum(kwh) AS kwh, sum(kwh * price) AS energy,
    sum(greatest(0, kwh - 1.1 * plan, 0.9 * plan - kwh) * price) AS deviation"""


def lines(files: Files, month: Month) -> tuple[Lines, Cost]:
    """From CSV to each site's lines under the Platforma offer."""
    tariffs = ", ".join(f"('{name}', {price})" for name, price in DISTRIBUTION.items())
    query = f"""
        CREATE TABLE lines AS
        SELECT site, round(energy * 0.001, 2), round(deviation * 0.0002, 2), round(kwh * 0.50, 2),
            round(kwh * {TRANSMISSION} * 0.001, 2), round(kwh * tariff * 0.001, 2)
        FROM (SELECT site, {SUMS} FROM {_hours(files, month)} GROUP BY site)
        JOIN read_csv('{files.contracts()}', all_varchar = true) ON eic = site
        JOIN (VALUES {tariffs}) AS tariffs (distribution, tariff) USING (distribution)"""
    warm(files.readings(month), files.plans(month))
    with _connect(files) as database:
        cost = _timed(database, query)
        return {site: tuple(amounts) for site, *amounts in database.execute("FROM lines").fetchall()}, cost


def sums_in_memory(files: Files, month: Month, runs: int) -> tuple[list[tuple[Decimal, ...]], list[Cost]]:
    """The kernel's sums, from one table that is already joined, in order, and keyed by a number."""
    with _connect(files) as database:
        database.execute(
            f"CREATE TABLE sites AS SELECT eic AS site, CAST(contract[3:] AS INTEGER) AS number FROM '{files.contracts()}'"
        )
        database.execute(
            f"CREATE TABLE hours AS SELECT number, kwh, plan, price FROM {_hours(files, month)} JOIN sites USING (site) ORDER BY number"
        )
        query = f"CREATE OR REPLACE TABLE sums AS SELECT number, {SUMS} FROM hours GROUP BY number"
        costs = [_timed(database, query) for _ in range(runs)]
        return database.execute("SELECT kwh, energy, deviation FROM sums ORDER BY number").fetchall(), costs


def _hours(files: Files, month: Month) -> str:
    def table(path: Path, columns: str) -> str:
        return f"read_csv('{path}', auto_detect = false, header = true, quote = '', columns = {{{columns}}})"

    hour = "date: 'DATE', hour: 'UTINYINT'"
    readings = table(files.readings(month), f"site: 'VARCHAR', {hour}, kwh: 'DECIMAL(7, 3)'")
    plans = table(files.plans(month), f"site: 'VARCHAR', {hour}, plan: 'DECIMAL(7, 3)'")
    prices = table(files.prices(month), f"{hour}, price: 'DECIMAL(6, 2)'")
    return f"{readings} AS r JOIN {plans} AS p USING (site, date, hour) JOIN {prices} AS d USING (date, hour)"


def _connect(files: Files) -> duckdb.DuckDBPyConnection:
    database = duckdb.connect(config={"preserve_insertion_order": False, "temp_directory": str(files.root / "spill")})
    database.execute("SET enable_progress_bar = false")
    return database


def _timed(database: duckdb.DuckDBPyConnection, query: str) -> Cost:
    started, cpu = time.perf_counter(), time.process_time()
    database.execute(query)
    return Cost(time.perf_counter() - started, time.process_time() - cpu)
