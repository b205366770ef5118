"""`import` and `allocate`: the commands that drive a server, by hand or from cron."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import display, flags
from app.cli.disk import require_writable, write_file
from app.settings import load_time_zone
from millpool.domain.errors import MillpoolError, printable
from millpool.sheets.options import ListName

if TYPE_CHECKING:
    from millpool.client import Client

Url = Annotated[str, typer.Option(envvar="MILLPOOL_URL", help="The server's address.")]
_LOCAL = "http://127.0.0.1:8000"


def _client(url: str) -> "Client":
    """The key comes from the environment alone: other users can read a command line."""
    from millpool.client import Client

    key = os.environ.get("MILLPOOL_KEY") or os.environ.get("MILLPOOL_OPERATOR_KEY")
    if not key:
        raise MillpoolError("Set MILLPOOL_KEY to your key.")
    return Client(url, key)


def import_file(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A workbook, CSV or JSON file.")],
    url: Url = _LOCAL,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only check.")] = False,
    update: Annotated[bool, typer.Option("--update", help="Let a known id change.")] = False,
    kind: Annotated[ListName | None, typer.Option(help="What a sheet lists.")] = None,
    decimal: flags.Decimal = None,
    date_order: flags.DayOrMonth = None,
    encoding: flags.FileEncoding = None,
    mapping: flags.MappingFile = None,
    include_hidden: flags.IncludeHidden = False,
) -> None:
    """Send a file's records to a server, all or nothing. The key is MILLPOOL_KEY."""
    options = {"kind": kind, "decimal": decimal, "date_order": date_order, "encoding": encoding}
    # Only where it is asked for, so that an older server still takes the request.
    hidden = {"include_hidden": True} if include_hidden else {}
    with _client(url) as client:
        try:
            report = client.submit(
                file, mapping, dry_run=dry_run, update=update, **options, **hidden
            )
        except OSError as error:
            raise MillpoolError(
                f"Cannot read {error.filename or file}: {error.strerror}."
            ) from None
    for name, counts in report.lists().items():
        print(f"{name}: " + ", ".join(f"{count:,} {what}" for what, count in counts))
    for part in report.ignored:
        print(f"Ignored: {printable(part)}")
    for note in report.notes:
        print(f"Note: {printable(note)}")
    print("Checked; nothing was stored." if dry_run else "Stored.")


def allocate(
    url: Url = _LOCAL,
    wait: Annotated[bool, typer.Option("--wait", help="Wait, and show the plan.")] = False,
    accept: Annotated[bool, typer.Option("--accept", help="Book the plan.")] = False,
    algorithm: flags.AlgorithmName = "hybrid",
    time_limit: flags.TimeLimit = None,
    max_iterations: flags.MaxIterations = None,
    seed: flags.Seed = 0,
    start: flags.Start = None,
    output: flags.Output = None,
    workbook: flags.Workbook = None,
    replan: Annotated[bool, typer.Option("--replan", help="Plan booked work again too.")] = False,
    freeze_hours: Annotated[
        float | None, typer.Option(help="In a replan, lots this soon stay put. Left out: 24.")
    ] = None,
    partial: Annotated[
        bool, typer.Option("--partial", help="Book the orders that still hold when the job ends.")
    ] = False,
) -> None:
    """Start an allocation of a server's open orders. The key is MILLPOOL_KEY."""
    for path in (output, workbook):
        require_writable(path)
    zone = load_time_zone()
    wishes = {"time_limit_seconds": time_limit, "max_iterations": max_iterations, "seed": seed}
    # Only where they are asked for, so that an older server still takes the request.
    wishes |= {name: True for name, on in (("replan", replan), ("accept_partial", partial)) if on}
    wishes |= {} if freeze_hours is None else {"freeze_hours": freeze_hours}
    with _client(url) as client:
        job = client.allocate(algorithm=algorithm, start=start, accept=accept, **wishes)
        print(f"Allocation {job.id}", flush=True)
        if not (wait or output or workbook):
            return
        with display.progress_bar() as advance:
            job = client.wait(job, on_progress=lambda now: advance(now.progress, now.best_cost))
        plan = client.plan(job)
        display.print_plan(plan, client.problem(job), zone)
        if output is not None:
            write_file(output, plan.model_dump_json(indent=1).encode() + b"\n")
        if workbook is not None:
            write_file(workbook, client.export(job))
    if job.accept_error:
        raise MillpoolError(f"The plan was not booked. {job.accept_error}")
    for entry in job.skipped:
        print(f"Skipped {printable(entry.order)}: {printable(entry.detail)}")
    if job.accepted_at:
        booked = "The rest of the plan is booked." if job.skipped else "The plan is booked."
        print(booked if plan.orders else "There was nothing to book.")
