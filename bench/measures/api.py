"""Reads and payments over HTTP, from 32 clients that never pause: alone, and during a close."""

import json
import random
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from daemon import serving
from made_up import FIRST_MONTH, contract_id
from process import Failed, warm
from setting import Row, Setting, expected
from supplier import Close, Supplier

CLIENTS = 32
DAY = (FIRST_MONTH + 1).day(1)
REFERENCE = "made-up-load"


@dataclass
class Load:
    answered: int = 0
    seconds: float = 0
    p99: float = 0
    longest: float = 0

    def row(self, name: str) -> Row:
        waits = f"99% within {self.p99 * 1000:,.0f} ms, all within {self.longest * 1000:,.0f} ms"
        return Row(name, waits, f"{self.answered / self.seconds:,.0f} a second")


def measure(setting: Setting) -> Iterator[Row]:
    files, next_plans = setting.files(setting.sizes.close), FIRST_MONTH + 2
    supplier = setting.new_supplier(files)
    supplier.until_first_readings()
    supplier.run(DAY, "user", "add", "load", "--role", "operator")
    token = supplier.ask(DAY, "token", "add", "load")["token"]
    warm(files.readings(FIRST_MONTH), files.plans(next_plans))

    with serving(supplier) as address:
        api = Api(setting, address, token, files.sites)
        with api.clients("reads", CLIENTS // 2) as busy_reads, api.clients("payments", CLIENTS // 2) as busy_payments:
            readings, tick = supplier.meter(FIRST_MONTH), supplier.tick(FIRST_MONTH)
            plans = supplier.run(DAY, "plan", "import", files.plans(next_plans))
        with api.clients("reads", CLIENTS) as reads:
            time.sleep(setting.sizes.seconds_of_load)
        with api.clients("payments", CLIENTS) as payments:
            time.sleep(setting.sizes.seconds_of_load)

    acknowledged, recorded = payments.answered + busy_payments.answered, _payments_recorded(supplier)
    if recorded != acknowledged:
        raise Failed(f"{acknowledged} payments were acknowledged, and {recorded} are recorded")
    supplier.check(FIRST_MONTH, expected(files, FIRST_MONTH))
    supplier.run(DAY, "audit", "verify")

    yield reads.row(f"API on {files.sites:,} contracts: balances, {CLIENTS} clients")
    yield payments.row(f"API: payments, {CLIENTS} clients")
    yield busy_reads.row(f"API during a close: balances, {CLIENTS // 2} clients")
    yield busy_payments.row(f"API during a close: payments, the other {CLIENTS // 2}")
    yield Row("The close under that load", str(Close(plans, readings, tick)))


@dataclass(frozen=True)
class Api:
    setting: Setting
    address: str
    token: str
    contracts: int

    @contextmanager
    def clients(self, kind: str, count: int) -> Iterator[Load]:
        """They go through the contracts in no order. The load is filled in when they stop."""
        numbers = random.Random(kind).sample(range(self.contracts), self.contracts)
        requests = self.setting.work / "stores" / f"{kind}.json"
        requests.write_text(json.dumps([self._request(kind, contract_id(number)) for number in numbers]))
        load, command = Load(), self.setting.helper("clients", self.address, count, requests)
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as clients:
            yield load
            answer, _ = clients.communicate()
        if clients.returncode != 0:
            raise Failed(f"one of the {kind} failed")
        vars(load).update(json.loads(answer))

    def _request(self, kind: str, contract: str) -> str:
        path = f"/api/v1/contracts/{contract}"
        head = f"HTTP/1.1\r\nHost: {self.address}\r\nAuthorization: Bearer {self.token}\r\n"
        if kind == "reads":
            return f"GET {path}/balance?on={DAY} {head}\r\n"
        body = json.dumps({"amount": "1.00", "on": str(DAY), "reference": REFERENCE})
        return f"POST {path}/payments {head}Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}"


def _payments_recorded(supplier: Supplier) -> int:
    with subprocess.Popen(supplier.command(DAY, "audit", "export"), stdout=subprocess.PIPE, text=True) as export:
        return sum('"PaymentReceived"' in line and REFERENCE in line for line in export.stdout or ())
