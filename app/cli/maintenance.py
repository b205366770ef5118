"""Commands that work on the database directly, with the server's settings."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.settings import load_settings
from millpool.domain.errors import MillpoolError
from millpool.domain.model.documents import validated

if TYPE_CHECKING:
    from app.services.transactions import Service


def _existing_service() -> "Service":
    """Run in the wrong folder, these commands must not quietly make a new database."""
    from sqlalchemy import make_url

    from app.cli.startup import open_service

    settings = load_settings()
    url = make_url(settings.database_url)
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").exists():
        raise MillpoolError(
            f"There is no database at {Path(url.database or '').resolve()}. "
            "Run this where the server runs, with its MILLPOOL_DATABASE_URL."
        )
    return open_service(settings)


def migrate() -> None:
    """Bring the database up to this release's schema. `serve` and `worker` also do it."""
    from app.cli.startup import open_service

    with closing(open_service(load_settings()).database) as database:
        print(f"{database.address} is up to date.")


def prune(
    older_than_days: Annotated[float, typer.Option(help="Days since the job ended.")] = 30,
) -> None:
    """Delete old jobs that were never accepted, with their problems and plans."""
    from app.services.planning import pruning
    from millpool.messages.allocations import Age

    age, service = validated(Age, {"older_than_days": older_than_days}), _existing_service()
    with closing(service.database), service.writing() as tx:
        pruned = pruning.prune(tx, age)
    print(f"Jobs deleted: {pruned.allocations:,}")


def replace_operator_key() -> None:
    """Revoke every stored operator key, and show a new one."""
    from app.services.access import keys

    service = _existing_service()
    with closing(service.database), service.writing() as tx:
        made, revoked = keys.replace_operator_keys(tx)
    print(f"Operator keys revoked: {revoked}\nOperator key, shown only this once: {made.key}")
    if service.settings.operator_key:
        print("The key in MILLPOOL_OPERATOR_KEY works until you change that setting.")
