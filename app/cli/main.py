"""Wires the commands, and turns every expected failure into a message."""

import io
import sys
from collections.abc import Callable
from importlib.metadata import version
from typing import Annotated

import typer

from app.cli import demo, files, maintenance, remote, serving
from millpool.domain.errors import MillpoolError, printable

_MOST_FAULTS_SHOWN = 50

cli = typer.Typer(
    help="Split orders across suppliers' idle machines at the least cost.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
_COMMANDS: dict[str, dict[str, Callable[..., None]]] = {
    "On files": {
        "solve": files.solve,
        "check": files.check,
        "template": files.template,
        "mapping": files.propose_mapping,
    },
    "Running a server": {
        "demo": demo.demo,
        "serve": serving.serve,
        "worker": serving.worker,
        "migrate": maintenance.migrate,
        "prune": maintenance.prune,
        "replace-operator-key": maintenance.replace_operator_key,
    },
    "Driving a server": {"import": remote.import_file, "allocate": remote.allocate},
}
for panel, commands in _COMMANDS.items():
    for name, command in commands.items():
        cli.command(name, rich_help_panel=panel)(command)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        print(f"millpool {version('millpool')}")
        raise typer.Exit


@cli.callback()
def _options(
    show_version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    pass


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A name that the terminal's encoding lacks must not lose a finished plan's summary.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        cli()
    except MillpoolError as error:
        lines = [str(fault) for fault in error.faults]
        if len(lines) > _MOST_FAULTS_SHOWN:
            lines[_MOST_FAULTS_SHOWN:] = [f"and {len(lines) - _MOST_FAULTS_SHOWN} more"]
        if not lines or not error.detail.startswith(lines[0]):
            lines.insert(0, error.detail)
        print("Error: " + "\n  ".join(map(printable, lines)), file=sys.stderr)
        sys.exit(2)
