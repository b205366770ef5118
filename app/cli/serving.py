"""`serve` and `worker`."""

import os
import signal
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

import typer

from app.settings import load_settings
from millpool.domain.errors import MillpoolError
from workers.supervisor import supervised

Host = Annotated[str, typer.Option(help="The address to listen on.")]
Port = Annotated[
    int, typer.Option(min=0, max=65535, help="The port to listen on; 0 takes a free one.")
]


def serve(
    host: Host = "127.0.0.1",
    port: Port = 8000,
    processes: Annotated[
        int, typer.Option(min=1, max=64, help="Processes that answer requests; one uses one core.")
    ] = 1,
) -> None:
    """Migrate, and serve the API and the console. With no broker set, also run the jobs."""
    if processes > 1 and os.name == "nt":
        raise MillpoolError(
            "--processes needs a child to inherit the listening socket, which Windows does not "
            "allow here. Run a server on each of several ports, behind a proxy."
        )
    with ExitStack() as parts:
        if processes > 1:
            # The processes add up their metrics through files. The library reads this on import.
            folder = parts.enter_context(TemporaryDirectory(prefix="millpool-metrics-"))
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        from app.cli import startup

        listener = startup.listen(host, port)
        service = startup.open_service(load_settings())
        startup.show_first_key(service)
        address = startup.address_of(listener)
        print(f"Millpool is serving. Console: {address}/  API docs: {address}/docs", flush=True)
        # From here on SIGTERM unwinds this block, and so ends the children.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        if service.settings.broker_url is None:
            parts.enter_context(supervised("workers.embedded"))
        for _ in range(processes - 1):
            parts.enter_context(supervised("app.cli.extra_process", [listener.fileno()]))
        startup.serve(service, listener)


def worker(
    concurrency: Annotated[
        int, typer.Option(min=1, help="Jobs at a time. Each uses all cores.")
    ] = 1,
    alive_file: Annotated[
        Path | None,
        typer.Option(help="Touch this file every few seconds while the broker answers."),
    ] = None,
) -> None:
    """Run jobs from the broker, as a Celery worker."""
    settings = load_settings()
    if settings.broker_url is None:
        raise MillpoolError(
            "Set MILLPOOL_BROKER_URL. With no broker, `millpool serve` runs the jobs."
        )

    from app.cli.startup import open_service
    from workers.celery_worker import run_worker

    raise typer.Exit(run_worker(open_service(settings), concurrency, alive_file))
