"""`demo`: a throwaway server with the paper's case and a small network of shops, allocated."""

import json
import os
import secrets
import signal
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import UTC, datetime, timedelta
from importlib.resources import files
from math import ceil
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import SecretStr

from app.cli import display
from app.settings import Settings, load_time_zone
from millpool.domain.errors import MillpoolError
from millpool.domain.model.problem import default_start

if TYPE_CHECKING:
    from millpool.client import Client


def example_from(
    name: str, start: datetime, period: timedelta = timedelta(hours=1)
) -> dict[str, Any]:
    """An example problem, moved by whole periods so that it begins no sooner than `start`."""
    case: dict[str, Any] = json.loads(files("app").joinpath(f"examples/{name}.json").read_bytes())
    shift = period * ceil((start - datetime.fromisoformat(case["start"])) / period)
    for record in (case, *case["orders"]):
        for field in record.keys() & {"start", "ready", "due", "latest"}:
            record[field] = (datetime.fromisoformat(record[field]) + shift).isoformat()
    return case


def demo(
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="Another is taken if it is busy.")
    ] = 8000,
    stay: Annotated[bool, typer.Option(help="Keep serving until Ctrl-C.")] = True,
) -> None:
    """Serve a throwaway pool that holds the paper's case and a network of shops, and plan both."""
    from app.cli import startup

    try:
        listener = startup.listen("127.0.0.1", port)
    except MillpoolError:
        listener = startup.listen("127.0.0.1", 0)
    with listener:
        address, port = startup.address_of(listener), listener.getsockname()[1]
    key = f"mp_{secrets.token_urlsafe(32)}"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="millpool-demo-") as folder:
        settings = {
            "MILLPOOL_DATABASE_URL": f"sqlite:///{folder}/demo.db",
            "MILLPOOL_BROKER_URL": "",
            "MILLPOOL_OPERATOR_KEY": key,
            "MILLPOOL_LOG_LEVEL": "warning",
            "MILLPOOL_LOG_FORMAT": "text",
        }
        command = [sys.executable, "-P", "-m", "app.cli", "serve", "--port", str(port)]
        with subprocess.Popen(command, env=os.environ | settings, stdout=subprocess.PIPE) as server:
            try:
                if not (server.stdout and server.stdout.readline()):
                    raise MillpoolError("The demo's server did not start.")
                job, shops_job = _allocate(address, key)
                token = _session(settings["MILLPOOL_DATABASE_URL"], key)
                print(f"\nSee the plan:  {address}/console/enter/{token}?job={job}")
                print(f"The shops':    {address}/console/jobs/{shops_job}")
                print(f"Console:       {address}/\nAPI docs:      {address}/docs")
                print(f"Operator key:  {key}", flush=True)
                if stay:
                    print("Serving until Ctrl-C. The demo's data is then deleted.", flush=True)
                    server.wait()
            except KeyboardInterrupt:
                print()
            finally:
                server.terminate()


def _allocate(address: str, key: str) -> tuple[str, str]:
    from millpool.client import Client

    start = default_start(datetime.now(UTC))
    with Client(address, key) as client:
        print(
            "Allocating the paper's case: 12 orders and 8 suppliers, for 5 seconds.\n", flush=True
        )
        paper = _shown_plan(client, example_from("paper", start), 5)
        print(
            "\nAllocating a made-up network of shops, whose parts travel between them.\n",
            flush=True,
        )
        return paper, _shown_plan(client, example_from("shops", start, timedelta(weeks=1)), 2)


def _shown_plan(client: "Client", case: dict[str, Any], seconds: float) -> str:
    client.submit(case)
    orders, own = ([record["id"] for record in case[name]] for name in ("orders", "suppliers"))
    job = client.allocate(
        start=case["start"], rules=case["rules"], orders=orders, time_limit_seconds=seconds
    )
    plan = client.plan(client.wait(job))
    suppliers = tuple(summary for summary in plan.suppliers if summary.supplier in own)
    display.print_plan(
        plan.model_copy(update={"suppliers": suppliers}), client.problem(job), load_time_zone()
    )
    return job.id


def _session(database_url: str, key: str) -> str:
    """A link carries a session that expires, so that the key stays out of browser history."""
    from app.services.access import sessions
    from app.services.transactions import Service

    service = Service(Settings(database_url=database_url, operator_key=SecretStr(key)))
    with closing(service.database):
        return sessions.begin(service, key, as_link=True)
