"""How long 10,000 rows take to import, and how long a supplier's re-quote takes meanwhile."""

import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from typing import Any

from openpyxl import Workbook

from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import serving, timed
from millpool.client import Client
from millpool.domain.errors import MillpoolError

ROWS = 10_000
_PARTIES = 50
_SECONDS_BETWEEN_QUOTES = 0.05
_PROCESSES = ("Turning", "Milling", "Hardening", "Grinding")

Rows = Iterator[list[Any]]


def _orders(week: int, steps: int) -> Rows:
    yield [
        *("PO #", "Customer", "Part no.", "Op", "Process", "Qty (pcs)", "Cycle time (sec)"),
        *("Setup (hr)", "Pallets", "Due date", "Priority", "Status"),
    ]
    for row in range(ROWS):
        n, step = divmod(row, steps)
        work = [_PROCESSES[row % 4], 10 + n % 90 + week, 40 + row % 700, 0.5, 1 + n % 3]
        terms = [date(2037, 1, 5) + timedelta(days=n % 60), "Normal" if n % 9 else "Rush", "Open"]
        yield [f"PO-{steps}-{n}", f"C{n % _PARTIES}", f"P-{n}", 10 * step + 10, *work, *terms]


def _machines(week: int) -> Rows:
    yield ["Shop", "Machine", "Process", "Free hours", "Rate $/hr", "Shifts", "Closed"]
    for n in range(ROWS):
        calendar = [f"Mon-Fri {6 + n % 3}:00-16:30", "2037-12-24 to 2037-12-26"]
        terms = [_PROCESSES[n % 4], 80, 60 + n % 70 + week]
        yield [f"S{n % _PARTIES}", f"M-{n}", *terms, *calendar]


def _saved(rows: Rows, path: Path) -> Path:
    if path.suffix == ".csv":
        path.write_text("\n".join(",".join(map(str, row)) for row in rows))
        return path
    sheet = (book := Workbook(write_only=True)).create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)
    return path


def measure_imports(database_url: str) -> None:
    print_headings(["10,000 rows", "Seconds", "Re-quotes", "Median, s", "Slowest, s"])
    with (
        tempfile.TemporaryDirectory() as folder,
        serving(database_url or f"sqlite:///{folder}/bench.db") as server,
    ):
        offer = _market(server.client)
        for name, suffix, rows, outcome in (
            ("New orders, xlsx", "xlsx", _orders(0, 1), "created"),
            ("The same again", "xlsx", _orders(0, 1), "unchanged"),
            ("The same, each with a new quantity", "xlsx", _orders(1, 1), "updated"),
            ("New orders of four steps, CSV", "csv", _orders(0, 4), "created"),
            ("New machines with shifts, xlsx", "xlsx", _machines(0), "created"),
            ("The same, each with a new rate", "xlsx", _machines(1), "updated"),
        ):
            file = _saved(rows, Path(folder) / f"rows.{suffix}")
            print_row([name, *_measure(server.client, file, offer, outcome)])


def _market(client: Client) -> str:
    truck = {"truck_capacity": 10, "freight_per_km": 2, "speed_kmh": 60, "holding_per_hour": 1}
    suppliers = [{"id": f"S{n}"} | truck for n in range(_PARTIES)]
    client.submit({"suppliers": suppliers, "customers": [{"id": f"C{n}"} for n in range(_PARTIES)]})
    terms = {"supplier": "S0", "resource_type": "Turning", "hours": 10, "price_per_hour": 1}
    return client.add_offer(terms).id


def _measure(client: Client, file: Path, offer: str, outcome: str) -> list[str]:
    waits, prices = [], count(2)
    with ThreadPoolExecutor(1) as thread:
        importing = thread.submit(timed, partial(client.submit, file))
        while not importing.done():
            change = {"price_per_hour": next(prices)}
            waits.append(timed(partial(client.request, "PATCH", f"/offers/{offer}", change))[0])
            time.sleep(_SECONDS_BETWEEN_QUOTES)
    seconds, report = importing.result()
    if sum(getattr(counts, outcome) for counts in report.lists().values()) < ROWS / 4:
        raise MillpoolError(f"The records were not {outcome}: {report}")
    return [f"{seconds:.1f}", str(len(waits)), f"{median(waits):.2f}", f"{max(waits):.2f}"]
