"""`demo`: a throwaway server with the paper's case, allocated."""

import json
import os
import secrets
import signal
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import UTC, datetime
from importlib.resources import files
from typing import Annotated, Any

import typer
from pydantic import SecretStr

from app.cli import display
from app.settings import Settings, load_time_zone
from millpool.domain.errors import MillpoolError
from millpool.domain.problem import default_start


def paper_case_from(start: datetime) -> dict[str, Any]:
    """The paper's case, with its start and due dates moved together."""
    case: dict[str, Any] = json.loads(files("app").joinpath("examples/paper.json").read_bytes())
    shift = start - datetime.fromisoformat(case["start"])
    for order in case["orders"]:
        order["due"] = (datetime.fromisoformat(order["due"]) + shift).isoformat()
    return case | {"start": start.isoformat()}


def demo(
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="Another is taken if it is busy.")
    ] = 8000,
    stay: Annotated[bool, typer.Option(help="Keep serving until Ctrl-C.")] = True,
) -> None:
    """Serve a throwaway pool that holds the paper's case, and allocate it."""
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
                job = _allocate(address, key)
                token = _session(settings["MILLPOOL_DATABASE_URL"], key)
                print(f"\nSee the plan:  {address}/console/enter/{token}?job={job}")
                print(f"Console:       {address}/\nAPI docs:      {address}/docs")
                print(f"Operator key:  {key}", flush=True)
                if stay:
                    print("Serving until Ctrl-C. The demo's data is then deleted.", flush=True)
                    server.wait()
            except KeyboardInterrupt:
                print()
            finally:
                server.terminate()


def _allocate(address: str, key: str) -> str:
    from millpool.client import Client

    case = paper_case_from(default_start(datetime.now(UTC)))
    print("Allocating the paper's case: 12 orders and 8 suppliers, for 5 seconds.\n", flush=True)
    with Client(address, key) as client:
        client.submit(case)
        job = client.allocate(start=case["start"], rules=case["rules"], time_limit_seconds=5)
        zone = load_time_zone()
        display.print_plan(client.plan(client.wait(job)), client.problem(job), zone)
    return job.id


def _session(database_url: str, key: str) -> str:
    """A link carries a session that expires, so that the key stays out of browser history."""
    from app.services.access import sessions
    from app.services.transactions import Service

    service = Service(Settings(database_url=database_url, operator_key=SecretStr(key)))
    with closing(service.database):
        return sessions.begin(service, key, as_link=True)
