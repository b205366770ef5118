"""The routes for rounds that start by themselves."""

from typing import Annotated

from fastapi import Response

from app.api import examples
from app.api.handling.exchange import Using
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.planning import timetable
from millpool.messages.timetables import StoredTimetable, Timetable

router = keyed_router("timetable")


@router.put("/timetable", response_model=StoredTimetable, **open_to(errors=(413,)))
def put_timetable(
    using: Using, terms: Annotated[Timetable, examples.body(examples.TIMETABLE)]
) -> Response:
    """Have rounds start by themselves at these times, in place of any earlier timetable."""
    return using.write(lambda tx: timetable.put(tx, terms))


@router.get("/timetable", response_model=StoredTimetable, **open_to())
def get_timetable(using: Using) -> Response:
    """Read the timetable, when its next round is due, and how its last turn went."""
    return using.read(timetable.get)


@router.delete("/timetable", status_code=204, **open_to())
def remove_timetable(using: Using) -> None:
    """Start no more rounds. A job that is under way goes on."""
    using.act(timetable.remove)
