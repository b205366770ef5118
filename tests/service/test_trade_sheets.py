"""Sheets of rate cards, like machines and carriers, sent week after week, and exported again."""

import pytest

from tests.support.problems import at, market, offer, order, supplier
from tests.support.sheets import opened, table_in, workbook

TRUCK = "Shop,Truck size,Freight,Speed\nS,{}"


@pytest.fixture
def database_kind():
    return "sqlite"


def upload(api, content, status=200, **options):
    return api.post("/imports", content=content, params=options, status=status)


def truth(record):
    return record | record.get("true_values", {})


def test_a_workbook_of_the_trade_is_stored_and_changes_nothing_the_second_time(api):
    content = workbook(
        Shops=[["Shop", "City"], ["Plater", "Elm"], ["Turner", "Oak"]],
        Holidays=[["Date"], ["2097-01-08"]],
        Customers=[["Customer"], ["C"]],
        Rates=[
            ["Shop", "Process", "Qty", "Rate", "Lot min", "Turnaround"],
            ["Plater", "zinc", None, "$2.10/kg", 150, "3 days"],
            ["Turner", "turning", 2, "$90/h"],
        ],
        Carriers=[["Carrier", "Collects from", "Transit", "Base"], ["P", "plater; turner", 1, 9]],
        Orders=[
            ["PO", "Customer", "Qty", "Spares", "Unit weight (g)", "Due", "Op", "Process", "Hours"],
            ["A", "C", 95, 5, 400, "2097-02-20", 10, "turning", 4],
            ["A", None, None, None, None, None, 20, "zinc"],
            ["B", "C", 10, None, 400, "2097-02-20", None, "zinc"],
        ],
    )
    first, again = upload(api, content), upload(api, content)
    counts = {"suppliers": 2, "offers": 3, "carriers": 1, "orders": 2}
    assert {name: first[name]["created"] for name in counts} == counts
    assert {name: again[name]["unchanged"] for name in counts} == counts
    assert api.get("/carriers/P")["suppliers"] == ["Plater", "Turner"]
    assert [wanted["weight_kg"] for wanted in api.items("/orders")] == [40, 4]


@pytest.mark.parametrize("heading", ["Machine", "id"])
def test_like_machines_keep_their_names_when_their_count_changes(api, heading):
    api.post("/imports", market([], []))
    upload(api, "Shop,Trucks\nnew,0")
    shop = api.for_party("supplier", "new")
    reports = [
        upload(shop, f"{heading},Process,Rate,Count\nA,x,9,{a}\nB,x,9,{b}")
        for a, b in ((1, 2), (3, 1))
    ]
    references = [own["reference"] for own in shop.items("/offers")]
    assert references == ["A", "B #1", "B #2", "A #2", "A #3"]
    assert any("withdraw those from 'B #2' on" in note for note in reports[1]["notes"])


@pytest.mark.parametrize("week", ["Shifts", "Dock hours"])
def test_a_sheet_that_takes_a_holiday_away_says_so(api, week):
    content = f"Shop,Trucks,{week},Holidays\nS,0,Mon-Fri 08:00-17:00,2097-01-01"
    assert upload(api, content)["suppliers"] == {"created": 1, "updated": 0, "unchanged": 0}
    calendar = api.get("/suppliers/S/calendar") | {"closed": ["2097-01-01", "2097-01-15"]}
    api.ask("PUT", "/suppliers/S/calendar", calendar)
    for report in (upload(api, content, dry_run=True), upload(api, content)):
        assert report["suppliers"] == {"created": 0, "updated": 1, "unchanged": 0}
        assert "The supplier 'S' loses these holidays: 2097-01-15" in report["notes"]
    assert upload(api, content)["suppliers"] == {"created": 0, "updated": 0, "unchanged": 1}


def test_a_sheet_of_holidays_alone_updates_its_shop(api):
    upload(api, "Shop,Trucks,Holidays\nS,0,2097-01-01")
    report = upload(api, workbook(Holidays=[["Shop", "Date"], ["S", "2097-05-01"]]))
    assert report["suppliers"] == {"created": 0, "updated": 1, "unchanged": 0}
    assert report["notes"][-2:] == [
        "The supplier 'S' loses these holidays: 2097-01-01",
        "The supplier 'S' gains these holidays: 2097-05-01",
    ]


def test_only_a_blank_cell_takes_a_shops_truck_away(api):
    def trucks_after(text):
        upload(api, text, update=True)
        return truth(api.get("/suppliers/S"))["trucks"]

    sheets = ["Shop,City\nS,Elm", TRUCK.format("10,2,60"), "Shop,City\nS,Oak", TRUCK.format(",,")]
    assert list(map(trucks_after, sheets)) == [0, 1, 1, 0]


def test_only_a_blank_cell_takes_a_steps_time_away(api):
    steps = [{"resource_type": "turning", "hours": 3}]
    orders = [order("A", reference="A", hours=3), order("B", reference="B", hours=3, steps=steps)]
    api.post("/imports", market([offer()], orders))

    def hours_after(heading, cell):
        rows = (f"{name},C,turning,2097-03-01,{cell}" for name in "AB")
        upload(api, "\n".join([f"PO,Customer,Process,Due,{heading}", *rows]))
        return [truth((own["steps"] or [own])[0])["hours"] for own in api.items("/orders")]

    assert hours_after("Priority", 1) == [3, 3]
    assert api.get("/orders/A")["steps"] is None
    assert hours_after("Hours", "") == [None, None]
    assert hours_after("Hours", 1) == [1, 1]


def sheets_of(api, path, layout):
    book = opened(api.send("GET", path, params={"layout": layout}).content)
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    return {name.lower(): table_in(book, name) for name in book.sheetnames}


def test_exports_show_a_service_and_its_carrier_as_they_are(api):
    plating = {"id": "Z", "supplier": "S", "resource_type": "zinc"}
    plating |= {"price_per_kg": 2, "turnaround_days": 1}
    wanted = {"id": "B", "customer": "C", "quantity": 9, "spares": 1, "weight_kg": 20}
    wanted |= {"due": at(400), "steps": [{"resource_type": "zinc", "notes": "=8 microns"}]}
    carrier = {"id": "P", "name": "Parcels", "transit_days": 1, "base_charge": 12}
    lists = market([plating], [wanted], [{"id": "S", "trucks": 0}]) | {"carriers": [carrier]}
    api.post("/imports", lists)
    job = api.book(start=at(0))
    plan = sheets_of(api, f"/allocations/{job}/export", "fields")
    assert plan["carriers"] == [{"carrier": "P", "trips": 1, "revenue": 12}]
    assert plan["suppliers"][0]["revenue"] == 40
    api.patch(f"/deliveries/{api.items('/deliveries')[0]['id']}", {"tracking": "007"})
    for path in (f"/allocations/{job}/export", "/exports"):
        plain = sheets_of(api, path, "plain")
        (lot,), (trip,) = plain["lots"], plain["deliveries"]
        goods = [lot[name] for name in ("Pieces", "Order's spares", "Weight (kg)", "Step notes")]
        assert goods == [10, 1, 20, "=8 microns"]
        assert (lot["Machine hours"], lot["Hours of work"]) == (None, None)
        assert (lot["Carrier"], trip["Carrier"], trip["Truck"]) == ("Parcels", "Parcels", None)
    assert trip["Tracking number"] == "007"


def test_for_people_a_truck_leaves_in_time_for_the_gate_to_open(api):
    dock = {"weekly": [{"days": ["fri"], "start": "08:00", "end": "16:00"}]}
    customers = [{"id": "C", "dock": dock}]
    api.post("/imports", market([offer()], [order(due=at(400))], [supplier()], customers=customers))
    api.book(start=at(0))
    (raw,), (plain,) = (sheets_of(api, "/exports", n)["deliveries"] for n in ("fields", "plain"))
    assert raw["departure (UTC)"] < raw["leave_by (UTC)"] == plain["Leaves (UTC)"]
