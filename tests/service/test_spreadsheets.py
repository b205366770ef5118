import csv
import io
from datetime import datetime

import pytest

from tests.support.problems import at, market, offer, order
from tests.support.sheets import opened, table_in, workbook

ORDERS = "Order no;Customer;Type;Hours;Volume;Due;Priority\n007;C;turning;4,5;1;20.02.2037;2\n"
FORMULA = '=HYPERLINK("x");=1+1'


def upload(api, text, status=200, **options):
    return api.post("/imports", content=text, params=options, status=status)


def test_the_template_workbook_becomes_a_booked_plan_and_can_be_sent_again(api):
    content = api.send("GET", "/templates/workbook").content
    first = api.post("/imports", files={"file": ("mine.xlsx", content)})
    assert (first["orders"]["created"], first["ignored"]) == (3, [])
    api.book()
    assert {wanted["status"] for wanted in api.items("/orders")} == {"allocated"}
    again = upload(api, content)
    assert (again["orders"]["unchanged"], again["offers"]["unchanged"]) == (3, 3)


def test_each_csv_template_imports_and_a_partys_own_needs_no_owner_column(api):
    for name in ("suppliers", "customers", "distances", "supplier_distances", "offers", "carriers"):
        report = upload(api, api.send("GET", f"/templates/{name}?format=csv").content)
        assert report[name]["created"]
    customer = api.for_party("customer", "northgate")
    content = customer.send("GET", "/templates/orders?format=csv").content
    assert b"customer" not in content
    assert upload(customer, content)["orders"]["created"] == 3
    assert upload(api, api.send("GET", "/templates/quotes?format=csv").content)["quotes"]["created"]


def test_a_reference_sent_again_updates_its_record_and_a_blank_clears_a_field(api):
    api.post("/customers", {"id": "C"})
    upload(api, ORDERS)
    assert upload(api, ORDERS.replace("4,5", "6").replace(";2\n", ";\n"))["orders"]["updated"] == 1
    (stored,) = api.items("/orders")
    assert (stored["reference"], stored["hours"], stored["priority"]) == ("007", 6, None)


@pytest.mark.parametrize("settings", [{"time_zone": "America/Chicago"}])
def test_times_are_read_in_the_owners_zone_or_else_the_deployments(api):
    api.post("/customers", {"id": "stored", "time_zone": "Asia/Shanghai"})
    noon = datetime.fromisoformat("2037-02-20T12:00")
    orders = [["customer", "type", "hours", "volume", "due"]]
    orders += [[name, "x", 1, 1, noon] for name in ("stored", "new", "plain")]
    customers = [["id", "time zone"], ["new", "Europe/Berlin"], ["plain"]]
    upload(api, workbook(Orders=orders, Customers=customers))
    assert [wanted["due"][11:16] for wanted in api.items("/orders")] == ["04:00", "11:00", "18:00"]


def test_all_bad_rows_are_listed_at_once_and_nothing_is_stored(api):
    api.post("/customers", {"id": "C"})
    rows = [
        "8;C;x;ten;-1;20.02.2037",
        "9;nobody;x;1;1;20.02.2037",
        "007;C;x;1;1;20.02.2037",
        "1;C;x",
    ]
    error = upload(api, ORDERS + "\n".join(rows), 422)
    assert [(fault["row"], fault["column"]) for fault in error["errors"]] == [
        (3, "Hours"),
        (3, "Volume"),
        (4, "Customer"),
        (5, "Order no"),
        (6, "Due"),
    ]
    assert "in row 2" in error["errors"][3]["message"]
    assert api.items("/orders") == []


def test_a_form_upload_takes_options_and_is_replayed_under_a_new_boundary(api):
    api.post("/customers", {"id": "C"})
    sent = {
        "files": {"file": ("a.csv", "customer,type,hours,volume,due\nC,x,1,1,03/04/2037")},
        "headers": {"Idempotency-Key": "upload"},
    }
    assert "date_order" in api.post("/imports", status=422, **sent)["detail"]
    for _ in range(2):
        api.post("/imports", data={"date_order": "mdy"}, **sent)
    assert [wanted["due"] for wanted in api.items("/orders")] == ["2037-03-04T23:59:59Z"]


@pytest.fixture
def job(api):
    offers = [offer("F", "S", hours=10, reference="mine"), offer("G", "T", price_per_hour=777)]
    orders = [order("B", "C", hours=20, reference=FORMULA), order("A", "D", resource_type="none")]
    api.post("/imports", market(offers, orders))
    return api.allocate(start=at(0))


def test_the_operators_workbook_holds_the_plan_and_text_stays_text(api, job):
    book = opened(api.send("GET", f"/allocations/{job}/export").content)
    assert table_in(book, "summary")[0]["total"] == float(api.plan(job)["cost"]["total"])
    assert table_in(book, "unplaced")[0]["reason"] == "no_offer"
    assert [lot["order_reference"] for lot in table_in(book, "lots")] == [FORMULA] * 2
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    text = api.send("GET", f"/allocations/{job}/export?format=csv&table=orders").content
    for delimiter in ",;":
        rows = csv.reader(io.StringIO(text.decode("utf-8-sig")), delimiter=delimiter)
        assert not any(cell.startswith("=") for row in rows for cell in row)
    assert b"HYPERLINK" in text


def test_each_party_gets_its_own_part_and_only_once_it_is_booked(api, job):
    shop, buyer = api.for_party("supplier", "S"), api.for_party("customer", "C")
    shop.get(f"/allocations/{job}/export", status=404)
    api.post(f"/allocations/{job}/accept")
    for path in (f"/allocations/{job}/export", "/exports"):
        book = opened(shop.send("GET", path).content)
        (lot,) = table_in(book, "lots")
        assert (book.sheetnames, lot["offer_reference"]) == (
            ["lots", "deliveries", "transfers"],
            "mine",
        )
        assert lot["order_reference"] == buyer.get(f"/orders/{lot['order']}")["reference"]
        lots = table_in(opened(buyer.send("GET", path).content), "lots")
        assert [(lot["supplier"], "offer_reference" in lot) for lot in lots] == [
            ("S", False),
            ("T", False),
        ]
    api.for_party("customer", "D").get(f"/allocations/{job}/export", status=404)
    shop.get("/exports?format=csv&table=suppliers", status=422)


def test_a_sheet_sent_again_undoes_no_cancellation_refusal_or_closed_date(api):
    api.post("/imports", market([offer("F", "S"), offer("G", "T", price_per_hour=200)], []))
    api.patch("/customers/C", {"name": "Acme Pumps"})
    orders = "po,customer,type,hours,volume,due,excluded\n1,acme pumps,turning,4,1,2098-01-01,\n"
    orders += "2,c,turning,4,1,2098-01-01,"
    machines = "machine,supplier,type,hours,price,shifts,closed\nM,S,x,5,9,Mon 8-17,2037-01-05"
    for sheet in (orders, machines):
        upload(api, sheet)
    api.book()
    first, second = (wanted["id"] for wanted in api.items("/orders"))
    api.post(f"/orders/{first}/cancel")
    for _ in range(2):
        api.post(f"/orders/{second}/decline", {"supplier": "S"})
    report = upload(api, orders)
    assert (report["orders"]["unchanged"], report["notes"][-1]) == (
        2,
        "The order '1' is cancelled, and stays so",
    )
    assert api.get(f"/orders/{second}")["excluded_suppliers"] == ["S"]
    report = upload(api, "machine,supplier,type,hours,price,shifts\nM,S,x,5,9,Tue 8-17")
    assert report["notes"][-1] == "The offer 'M' changes its shifts"
    assert api.items("/offers", reference="M")[0]["shifts"]["closed"] == ["2037-01-05"]
    assert upload(api, orders.replace("turning,4", "turning,5", 1))["orders"]["created"] == 1


def test_a_sheet_that_was_passed_over_is_named_beside_the_unknown_parties(api):
    offers = [["supplier", "type", "hours", "price"], ["Baker", "x", 1, 1]]
    error = upload(api, workbook(Firms=[["Who", "Lorry"], ["Baker", 3]], Offers=offers), 422)
    assert [(f["path"][:6], f["code"]) for f in error["errors"]] == [
        ("Firms", "no_header"),
        ("Offers", "unknown_supplier"),
    ]
