"""`dohovir serve`, for as long as a measure needs it."""

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from process import Failed
from supplier import Supplier


@contextmanager
def serving(supplier: Supplier) -> Iterator[str]:
    """Gives its address on loopback. It is killed in the end, so only what it made durable is kept."""
    log = Path(f"{supplier.data}.log")
    command = [
        str(supplier.binary),
        "--data",
        supplier.data,
        "serve",
        "--no-tick",
        "--listen=127.0.0.1:0",
        "--log=json",
    ]
    with log.open("w") as file, subprocess.Popen(command, stderr=file) as daemon:
        try:
            while '"serving"' not in (said := log.read_text()):
                if daemon.poll() is not None:
                    raise Failed(f"serve did not start: {said}")
                time.sleep(0.01)
            yield next(json.loads(line)["address"] for line in said.splitlines() if '"listening"' in line)
        finally:
            daemon.kill()
