"""How soon the product answers: compiling, starting, stopping, cancelling and estimating."""

import json
import os
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.cases import SMALL, TARGETS
from benchmarks.reporting import print_headings, print_row
from benchmarks.serving import MILLPOOL, serving, timed, wait_until
from millpool.client import Client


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
        problem = TARGETS[-1].problem()
        with serving(f"sqlite:///{Path(folder) / 'bench.db'}") as server:
            client = server.client
            client.submit(problem)
            terms = json.loads(problem.model_dump_json(include={"start", "rules"}))
            asks = [o.model_dump(mode="json", exclude={"id"}) | terms for o in problem.orders[:20]]
            slowest = max(timed(partial(client.estimate, ask))[0] for ask in asks)
            print_row(["The slowest of 20 estimates on `market-1000`", f"{slowest:.2f}"])
            job = _searching(client, terms)
            seconds, _ = timed(lambda: _await_end(client, client.stop(job).id))
            print_row(["From stop to a stored plan of `market-1000`", f"{seconds:.2f}"])
            job, following = _searching(client, terms), client.allocate(orders=[]).id
            seconds, _ = timed(partial(_cancel_and_await, client, job, following))
            print_row(["From cancel to the end of an empty job behind it", f"{seconds:.2f}"])


def _searching(client: Client, terms: dict[str, object]) -> str:
    job = client.allocate(time_limit_seconds=60, **terms).id
    wait_until(lambda: client.allocation(job).progress > 0.1)
    return job


def _await_end(client: Client, job: str) -> None:
    wait_until(lambda: client.allocation(job).finished_at)


def _cancel_and_await(client: Client, job: str, following: str) -> None:
    client.cancel(job)
    _await_end(client, following)
