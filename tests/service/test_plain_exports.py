import csv

import pytest

from tests.support.browsers import browser_of
from tests.support.problems import at, market, offer, order, supplier
from tests.support.sheets import opened, table_in


@pytest.fixture
def database_kind():
    return "sqlite"


@pytest.fixture
def booked(api):
    orders = [order(reference="=PO-1", hours=12.5), order("other", "D", due=at(50))]
    customers = [{"id": "C", "name": "Harbour Pumps"}, {"id": "D"}]
    shops = [supplier(name="Riverside", time_zone="Asia/Shanghai")]
    api.post("/imports", market([offer(reference="LATHE")], orders, shops, customers=customers))
    return api.book(start=at(0))


@pytest.mark.parametrize("path", ["/exports", "/allocations/{}/export"])
def test_a_plain_workbook_has_names_words_money_and_filters(api, booked, path):
    book = opened(api.send("GET", path.format(booked), params={"layout": "plain"}).content)
    sheet, lots = book["Lots"], table_in(book, "Lots")
    lot = next(own for own in lots if own["Order"] == "=PO-1")
    assert (lot["Shop"], lot["Machine"], lot["Production"]) == ("Riverside", "LATHE", 1250)
    assert "Harbour Pumps" in [trip["Customer"] for trip in table_in(book, "Deliveries")]
    assert sheet.cell(2, list(lot).index("Production") + 1).number_format == "#,##0.00"
    assert sheet.auto_filter.ref == sheet.dimensions
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert [name for own in book for name in next(own.values) if "_" in name] == []


def test_the_plain_layout_leaves_no_column_out(api, booked):
    for path in ("/exports", f"/allocations/{booked}/export"):
        full, plain = (
            opened(api.send("GET", path, params={"layout": n}).content) for n in ("fields", "plain")
        )
        for one, two in zip(full, plain.worksheets[-len(full.worksheets) :], strict=True):
            left_out = ("order_reference", "offer_reference", "continues", "hours_ceiling")
            assert len([n for n in next(one.values) if n not in left_out]) == two.max_column


def test_the_consoles_file_follows_its_filter_zone_and_language(api, booked):
    shop = browser_of(api, "supplier", "S", language="zh")
    text = shop.http.get("/console/export?layout=plain&format=csv&search=harbour").text
    (lot,) = csv.DictReader(text.removeprefix("\ufeff").splitlines())
    assert (lot["订单"], lot["状态"]) == ("'=PO-1", "已排产")
    assert lot["交期 (Asia/Shanghai)"] == "2097-01-15 16:00"


def test_a_customers_plain_file_lists_its_orders_and_no_machine(api, booked):
    api.post("/orders", order("new", part="Pin"))
    book = opened(api.for_party("customer", "C").send("GET", "/exports?layout=plain").content)
    rows = [(own["Order"], own["Status"], own["Total"]) for own in table_in(book, "Orders")]
    assert rows == [("new", "open", None), ("=PO-1", "booked", 1310)]
    assert "Machine" not in table_in(book, "Lots")[0]
    assert table_in(book, "Deliveries")[0]["On board"] == "=PO-1"
