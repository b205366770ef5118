"""An import is matched before it takes any lock, so others act in between, and beside it."""

import pytest

from app.services.callers import SYSTEM
from app.services.pool.importing import uploads
from millpool.domain.errors import ConflictError
from millpool.messages.imports import ImportOptions
from millpool.sheets.grids import File
from tests.support.problems import at, market, offer, order

MACHINES = "reference,supplier,type,hours,price\n"


def prepared(service, text):
    return uploads.prepare(service, SYSTEM, [File("", text.encode())], ImportOptions())


def test_what_changed_meanwhile_is_matched_again(api, service):
    api.post("/imports", market([offer(reference="old")], []))
    upload = prepared(service, MACHINES + "old,S,turning,77,5\nnew,S,turning,1,5")
    api.patch("/offers/F", {"price_per_hour": 999})
    api.post("/offers", offer("twin", reference="new"))
    with service.writing() as tx:
        assert upload.store(tx).offers.updated == 2
    found = [(o["id"], o["version"], o["price_per_hour"]) for o in api.items("/offers")]
    assert found == [("F", 3, "5.00"), ("twin", 2, "5.00")]


def test_hours_that_were_booked_meanwhile_are_not_taken_away(api, service):
    api.post("/imports", market([offer(reference="old")], [order()]))
    upload = prepared(service, MACHINES + "old,S,turning,1,5")
    api.book(start=at(0))
    with pytest.raises(ConflictError, match="are booked"), service.writing() as tx:
        upload.store(tx)


def test_a_calendar_that_changed_meanwhile_is_not_written_back(api, service):
    api.post("/imports", market([offer()], []))
    shop = "id,truck_capacity,freight_per_km,speed_kmh,holding_per_hour,shifts\nS,1,1,1,1,Mon 8-16"
    upload = prepared(service, MACHINES + "new,S,turning,1,5")
    api.post("/imports", content=shop, params={"update": True})
    with pytest.raises(ConflictError, match="Send it again"), service.writing() as tx:
        upload.store(tx)


@pytest.mark.parametrize("database_kind", ["postgresql"])
def test_a_re_quote_commits_while_an_import_is_being_written(api, service):
    api.post("/imports", market([offer(), offer("G", reference="other")], [order(reference="A")]))
    orders = "reference,customer,type,hours,volume,due\nA,C,x,2,1,2037-02-20\nB,C,x,1,1,2037-02-20"
    both = [prepared(service, orders), prepared(service, MACHINES + "other,S,turning,7,5")]
    with service.writing() as tx:
        assert [upload.store(tx).orders.created for upload in both] == [1, 0]
        assert api.patch("/offers/F", {"price_per_hour": 7})["price_per_hour"] == "7.00"
        assert len(api.items("/orders")) == 1
