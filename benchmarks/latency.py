"""How soon the product answers: compiling, starting, stopping, cancelling, estimating, refusing."""

import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

from benchmarks.cases import MARKETS, SHOPS, SMALL
from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import MILLPOOL, serving, timed, wait_until
from millpool.client import ApiError, Client
from millpool.domain.errors import MillpoolError


def measure_latencies() -> None:
    print_headings(["What", "Seconds"])
    with tempfile.TemporaryDirectory() as folder:
        command = [*MILLPOOL, "solve", str(SMALL[1].source), "--max-iterations", "1"]
        env = os.environ | {"MILLPOOL_CACHE_DIR": folder}
        for name in ("with the first compile", "once compiled"):
            seconds, _ = timed(
                partial(subprocess.run, command, env=env, check=True, capture_output=True)
            )
            print_row([f"`millpool solve` for one iteration, {name}", f"{seconds:.2f}"])
        with serving(f"sqlite:///{Path(folder) / 'shops.db'}") as server:
            _measure_routing(server.client)
        problem = MARKETS[-1].problem()
        with serving(f"sqlite:///{Path(folder) / 'bench.db'}") as server:
            client = server.client
            client.submit(problem)
            terms = json.loads(problem.model_dump_json(include={"start", "rules"}))
            asks = [o.model_dump(mode="json", exclude={"id"}) | terms for o in problem.orders[:20]]
            slowest = max(timed(partial(client.estimate, ask))[0] for ask in asks)
            print_row(["The slowest of 20 estimates on `market-1000`", f"{slowest:.2f}"])
            _measure_crowding(client, asks[0])
            _measure_refusals(client, Path(folder))
            job = _searching(client, terms)
            seconds, _ = timed(lambda: _await_end(client, client.stop(job).id))
            print_row(["From stop to a stored plan of `market-1000`", f"{seconds:.2f}"])
            job, following = _searching(client, terms), client.allocate(orders=[]).id
            seconds, _ = timed(partial(_cancel_and_await, client, job, following))
            print_row(["From cancel to the end of an empty job behind it", f"{seconds:.2f}"])


def _measure_routing(client: Client) -> None:
    problem = SHOPS[-1].problem()
    client.submit(problem)
    longest = [order for order in problem.orders if len(order.work) == 5][:20]
    for name, part in (("as they are due", 1), ("with a fifth of the time", 0.2)):
        asks = [
            order.model_dump(mode="json", exclude={"id"})
            | {"start": problem.start, "due": problem.start + (order.due - problem.start) * part}
            for order in longest
        ]
        slowest = max(timed(partial(client.estimate, ask))[0] for ask in asks)
        what = f"The slowest of {len(asks)} estimates of five steps on `shops-400`, {name}"
        print_row([what, f"{slowest:.2f}"])


def _measure_crowding(client: Client, ask: dict[str, object]) -> None:
    bulky = ask | {"hours": 2_000, "volume": 20_000, "rules": {}, "due": "2028-01-01T00:00:00Z"}
    waits = []
    with ThreadPoolExecutor(20) as threads:
        asked = [threads.submit(timed, partial(client.estimate, bulky)) for _ in range(20)]
        while not all(future.done() for future in asked):
            waits.append(timed(partial(client.request, "GET", "/orders", limit=1))[0])
    slowest = max(future.result()[0] for future in asked)
    print_row(["The slowest of 20 at once, each for 2,000 h and volume 20,000", f"{slowest:.2f}"])
    print_row(["The slowest read of an order meanwhile", f"{max(waits):.2f}"])


def _measure_refusals(client: Client, folder: Path) -> None:
    def distances(rows: list[str]) -> str:
        return f'{{"distances":[{",".join(rows)}]}}'

    roads = [
        f'{{"supplier":"S{n % 1_000}","customer":"C{n // 1_000}","km":1}}' for n in range(499_999)
    ]
    floods = {
        "1,900,000 empty orders": f'{{"orders":[{",".join(["{}"] * 1_900_000)}]}}',
        "500,000 empty distances": distances(["{}"] * 500_000),
        "a CSV file of 500,000 bad distances": "supplier,customer,km\n" + "S,C,far\n" * 500_000,
        "500,000 distances whose last alone is bad": distances([*roads, "{}"]),
    }
    for name, text in floods.items():
        (file := folder / "flood").write_text(text)
        seconds, _ = timed(partial(_require_refusal, client, file))
        print_row([f"Refusing {name}", f"{seconds:.2f}"])


def _require_refusal(client: Client, file: Path) -> None:
    with suppress(ApiError):
        client.submit(file)
        raise MillpoolError("The server took what it should refuse.")


def _searching(client: Client, terms: dict[str, object]) -> str:
    job = client.allocate(time_limit_seconds=60, **terms).id
    wait_until(lambda: client.allocation(job).progress > 0.1)
    return job


def _await_end(client: Client, job: str) -> None:
    wait_until(lambda: client.allocation(job).finished_at)


def _cancel_and_await(client: Client, job: str, following: str) -> None:
    client.cancel(job)
    _await_end(client, following)
