"""The routes for the week and the holidays that a shop states once."""

from typing import Annotated

from fastapi import Response

from app.api import examples
from app.api.handling.exchange import Using, id_of
from app.api.handling.keyed_routes import keyed_router, open_to
from app.services.pool.calendars import shop_hours
from millpool.domain.model.calendars import Shifts
from millpool.domain.model.values import Text
from millpool.messages.records import ShopCalendar

router = keyed_router("suppliers")

_PATH = "/suppliers/{id}/calendar"
SupplierId = Annotated[Text, id_of("supplier", examples.NEW["supplier"]["id"])]


@router.get(_PATH, response_model=Shifts, **open_to("supplier", errors=(404,)))
def get_shop_calendar(using: Using, id: SupplierId) -> Response:
    """Read a shop's week and holidays.

    One that has set none is shown its machines' commonest week, and the closed dates they share.
    """
    return using.read(lambda tx: shop_hours.of(tx, id))


@router.put(_PATH, response_model=Shifts, **open_to("supplier", errors=(404, 409, 413)))
def set_shop_calendar(
    using: Using,
    id: SupplierId,
    calendar: Annotated[ShopCalendar, examples.body(examples.CALENDAR)],
) -> Response:
    """Replace them. The `closed` dates close its dock and all its offers, later ones too.

    Offers that kept the old week take the new one. Time that a running lot loses is an outage.
    """
    return using.write(lambda tx: shop_hours.put(tx, id, Shifts(**dict(calendar)), "once running"))
