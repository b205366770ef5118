"""Mappings over the API, and what a shop's sheet leaves in the pool for the next one."""

import json
from datetime import timedelta

import pytest

from app.services.callers import Caller
from app.services.pool.importing import held_files
from millpool.domain.errors import NotFoundError
from millpool.sheets.grids import File
from tests.support.api import contents
from tests.support.lathes import book_the_lathe
from tests.support.planners import planners_mapping, planners_workbook
from tests.support.problems import at, market, offer, supplier
from tests.support.sheets import workbook

SHEET = "Job,Op name,Takt,Stk,Bis\nA,turning,90,40,2037-02-20\n"
COLUMNS = {"Job": "reference", "Op name": "resource_type", "Stk": "quantity", "Bis": "due"}
PART = {
    "kind": "orders",
    "columns": {label: {"field": field} for label, field in COLUMNS.items()}
    | {"Takt": {"field": "minutes_per_piece", "unit": "s"}},
    "values": {"volume": 2},
}
MAPPING = {"sheets": [PART]}
SHOP = "id,truck_capacity,freight_per_km,speed_kmh,holding_per_hour,shifts,closed\nS,10,1,60,1,{}"
MACHINES = "reference,supplier,type,hours,price\n{},S,turning,9,80"


@pytest.fixture
def customer(api):
    api.post("/imports", market([offer()], []))
    return api.for_party("customer", "C")


def send(api, text, **options):
    return api.post("/imports", content=text, **options)


def test_a_workbook_is_refused_for_what_it_lacks_and_stored_once_that_is_given(api):
    content, mapping = planners_workbook(), json.dumps(planners_mapping())
    wanted = " ".join(fault["message"] for fault in send(api, content, status=422)["errors"])
    assert all(f"`{field}`" in wanted for field in ("truck_capacity", "speed_kmh"))
    report = api.post("/imports", files={"file": ("week.xlsx", content), "mapping": ("m", mapping)})
    lists = ("suppliers", "customers", "distances", "supplier_distances", "offers", "orders")
    assert [report[name]["created"] for name in lists] == [5, 4, 20, 10, 10, 20]
    assert api.get("/mapping")["sheets"] == []


def test_a_saved_mapping_serves_its_own_party_and_the_sheets_that_it_fits(api, customer):
    send(customer, SHEET, status=422)
    customer.ask("PUT", "/mapping", MAPPING)
    assert "saved mapping was used" in send(customer, "Week 9\n" + SHEET)["notes"][0]
    plain = "reference,type,hours,volume,due\nB,turning,3,5,2037-02-20"
    assert send(customer, plain)["notes"] == ["read 'type' as resource_type"]
    assert [(o["hours"], o["volume"]) for o in customer.items("/orders")] == [(1, 2), (3, 5)]
    send(customer, SHEET, params={"mapping": "{}"}, status=422)
    assert api.get("/mapping")["sheets"] == []
    customer.delete("/mapping")
    send(customer, SHEET, status=422)


def test_a_saved_unit_is_neither_lost_nor_guessed_when_the_columns_change(customer):
    customer.ask("PUT", "/mapping", MAPPING)
    send(customer, SHEET.replace("Takt", "TAKT"))
    assert customer.items("/orders")[0]["hours"] == 1
    assert "saved mapping names 'Job'" in str(
        send(customer, SHEET.replace("Job", "PO"), status=422)
    )


def test_a_saved_mapping_leaves_the_guards_on(customer):
    seen = {"Job": {"field": "reference"}, "Hours": {"field": "hours"}, "Shipped": {}}
    customer.ask("PUT", "/mapping", {"sheets": [{"kind": "orders", "columns": seen}]})
    header = ["Job", "Process", "Hours", "Volume", "Due", "Shipped"]
    rows = [
        [name, "x", 1, 1, "2037-02-20", gone]
        for name, gone in zip("ABC", ("", "yes", ""), strict=True)
    ]
    send(customer, workbook(Open=[header, *rows[:2]], Completed=[header, rows[2]]))
    assert [order["reference"] for order in customer.items("/orders")] == ["A"]


def test_files_of_one_name_get_the_mappings_parts_in_turn(customer):
    in_minutes = PART["columns"] | {"Takt": {"field": "minutes_per_piece", "unit": "min"}}
    parts = [PART | {"sheet": "a.csv"}, PART | {"sheet": "a.csv", "columns": in_minutes}]
    files = [("file", ("a.csv", text)) for text in (SHEET, SHEET.replace("A,", "B,"))]
    customer.post("/imports", files=files, data={"mapping": json.dumps({"sheets": parts})})
    assert [order["hours"] for order in customer.items("/orders")] == [1, 60]


def test_a_cancelled_line_does_not_come_back_under_another_name(customer):
    text = "PO,Line,type,hours,volume,due\nA,1,turning,1,1,2037-02-20\n"
    send(customer, text)
    customer.delete(f"/orders/{customer.items('/orders')[0]['id']}")
    send(customer, text + "A,2,turning,4,1,2037-02-20")
    assert [o["reference"] for o in customer.items("/orders", status="open")] == ["A/2"]


def test_a_holiday_on_booked_work_is_taken_once_the_outage_is_reported(api):
    book_the_lathe(api)
    terms = {"mapping": '{"sheets":[{"kind":"calendars"}]}'}
    text = f"Shop,Date\nS,{at(24)[:10]}"
    assert "of the order 'B'" in send(api, text, params=terms, status=409)["detail"]
    api.post("/offers/F/outages", {"start": at(24), "end": at(48)})
    assert send(api, text, params=terms)["offers"]["updated"] == 1


def test_a_mapping_goes_with_its_party(api, customer, service):
    customer.ask("PUT", "/mapping", MAPPING)
    api.delete("/customers/C")
    assert contents(service)["mappings"] == []


@pytest.mark.parametrize(
    ("part", "cause"),
    [
        ({"columns": {"Takt": {"field": "takt"}}}, "orders has no field 'takt'"),
        ({"columns": {"Takt": {"field": "hours", "unit": "kg"}}}, "hours has no unit 'kg'"),
        ({"columns": PART["columns"] | {"Prio": {"field": "priority"}}}, "mapping names 'Prio'"),
        ({"values": {"status": "open"}}, "A status or a unit needs a column"),
        ({"values": {"volume": "big"}}, "'big' is not a number"),
    ],
)
def test_a_bad_mapping_is_refused_by_its_cause(customer, part, cause):
    mapping = json.dumps({"sheets": [PART | part]})
    assert cause in send(customer, SHEET, params={"mapping": mapping}, status=422)["detail"]


def test_a_line_keeps_its_name_from_week_to_week(customer):
    def week(*lines):
        rows = (f"A,{line},turning,1,1,2037-01-{line}\n" for line in lines)
        send(customer, "PO,Line,type,hours,volume,due\n" + "".join(rows))
        return [order["reference"] for order in customer.items("/orders")]

    assert week(10) == ["A"]
    assert week(10, 20) == week(20) == week(10, 20) == ["A", "A/20"]
    assert week(30) == ["A", "A/20", "A/30"]


def test_an_order_that_has_left_the_sheet_is_named(customer):
    rows = ["PO,type,hours,volume,due", *(f"{name},x,1,1,2037-02-20" for name in "ABC")]
    send(customer, "\n".join(rows))
    assert send(customer, "\n".join(rows[:-1]))["notes"][-1].endswith("stay in the pool: C")
    assert "stay in the pool" not in str(send(customer, "\n".join(rows[:2]))["notes"])


def test_a_machine_keeps_its_own_24_7_in_a_shop_of_weekdays(api):
    send(api, SHOP.format(","))
    send(api, MACHINES.format("furnace").replace("price", "price,shifts") + ",24/7")
    send(api, SHOP.format("Mon 8-16,"))
    send(api, MACHINES.format("furnace"))
    assert api.items("/offers")[0]["shifts"]["weekly"][0]["end"] == "24:00"


def test_a_row_that_is_cancelled_later_is_said_to_be_in_the_pool_still(customer):
    text = "PO,type,hours,volume,due,status\nA,x,1,1,2037-02-20,open\nB,x,1,1,2037-02-20,{}"
    send(customer, text.format("open"))
    assert "in the pool as before: B;" in str(send(customer, text.format("cancelled"))["notes"])


def test_machines_follow_their_shops_calendar_across_imports(api):
    def calendars():
        found = (offer["shifts"] for offer in api.items("/offers"))
        return [(shifts["weekly"][0]["end"], shifts["closed"]) for shifts in found]

    send(api, SHOP.format("Mon 8-16,2037-05-01"))
    send(api, MACHINES.format("follows"))
    send(api, MACHINES.format("own").replace("price", "price,shifts") + ",Sat 8-12")
    assert calendars() == [("16:00", ["2037-05-01"]), ("12:00", ["2037-05-01"])]
    assert send(api, SHOP.format("Mon 8-18,2037-06-01"))["offers"]["updated"] == 2
    assert send(api, MACHINES.format("own"))["offers"]["unchanged"] == 1
    assert calendars() == [("18:00", ["2037-06-01"]), ("12:00", ["2037-06-01"])]


def test_a_shops_calendar_cannot_take_booked_time_or_be_a_rivals(api, service):
    book_the_lathe(api)
    text, terms = "Shop,Shifts\nS,Sun 03:00-04:00", {"mapping": '{"sheets":[{"kind":"calendars"}]}'}
    api.post("/suppliers", supplier("R"))
    rival, before = api.for_party("supplier", "R"), contents(service)
    assert "is booked from" in send(api, text, params=terms, status=409)["detail"]
    assert "Unknown supplier 'S'" in send(rival, text, params=terms, status=422)["detail"]
    assert contents(service) == before


def test_a_held_upload_is_its_partys_alone_and_does_not_stay(service, customer):
    own, files = Caller("key", "customer", "C"), [File("a.csv", b"a"), File("b.csv", b"b")]
    with service.writing(own) as tx:
        oldest, *_, latest = (held_files.hold(tx, files) for _ in range(4))
        assert held_files.get(tx, latest) == files
        with pytest.raises(NotFoundError):
            held_files.get(tx, oldest)
    with service.writing() as tx:
        with pytest.raises(NotFoundError):
            held_files.get(tx, latest)
        tx.now += held_files.HELD_FOR + timedelta(seconds=1)
        held_files.forget_old(tx)
    assert contents(service)["held_files"] == []


def test_a_held_upload_is_released_once_and_only_by_its_party(service, customer):
    own = Caller("key", "customer", "C")
    with service.writing(own) as tx:
        held = held_files.hold(tx, [File("a.csv", b"a"), File("b.csv", b"b")])
    with pytest.raises(NotFoundError), service.writing() as tx:
        held_files.release(tx, held)
    with service.writing(own) as tx:
        held_files.release(tx, held)
    assert contents(service)["held_files"] == []
    with pytest.raises(NotFoundError, match="imported already"), service.writing(own) as tx:
        held_files.release(tx, held)
