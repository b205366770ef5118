"""Accepting a plan when the market has moved on, and when others act at the same time."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from app.services.ledger import risks
from benchmarks.invariants import Audit
from tests.support.api import contents
from tests.support.lathes import book_the_lathe, down, outlook, price, work
from tests.support.problems import START, at, market, offer, order, supplier, week

only_sqlite = pytest.mark.parametrize("database_kind", ["sqlite"])


def accept(api, job, status=None, **terms):
    return api.post(f"/allocations/{job}/accept", terms, status=status)


@only_sqlite
@pytest.mark.parametrize(
    ("path", "change", "total"),
    [
        ("/suppliers/S", {"name": "Renamed", "trucks": 3, "speed_kmh": 90}, "1060.00"),
        ("/offers/F", {"hours": 10, "reference": "L-1", "capabilities": ["new"]}, "1060.00"),
        ("/offers/F", {"windows": [{"start": at(0), "end": at(10)}]}, "1060.00"),
        ("/orders/B", {"due": at(11), "priority": 2, "notes": "Rev. D"}, "1060.00"),
        ("/customers/C", {"dock": week()}, "1060.00"),
        ("/offers/F", {"price_per_hour": 90}, "960.00"),
        ("/offers/F", {"efficiency": 2}, "560.00"),
        ("/suppliers/S", {"freight_per_km": 0.5}, "1030.00"),
    ],
)
def test_a_change_that_harms_nothing_blocks_nothing_and_a_cut_is_booked(api, path, change, total):
    api.post("/imports", market())
    job = api.allocate(start=at(0))
    api.patch(path, change)
    assert (accept(api, job)["skipped"], price(api)) == ([], total)
    assert api.items("/deliveries")[0]["cost"] == price(api, part="transport")


@only_sqlite
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("PATCH", "/orders/B", {"due": at(10)}), "due sooner"),
        (("PATCH", "/orders/B", {"ready": at(1)}), "material comes later"),
        (("PATCH", "/orders/B", {"requires": ["AS9100"]}), "lacks AS9100"),
        (("PATCH", "/orders/B", {"excluded_suppliers": ["S"]}), "excludes"),
        (("PATCH", "/offers/F", {"hours": 9}), "too few hours"),
        (("PATCH", "/offers/F", {"setup_hours": 1, "price_per_hour": 1}), "more time"),
        (("PATCH", "/offers/F", {"min_lot_hours": 11}), "no lot so small"),
        (("PATCH", "/offers/F", {"valid_until": at(-1)}), "expired"),
        (("PATCH", "/offers/F", {"shifts": week()}), "free time"),
        (("POST", "/offers/F/outages", {"start": at(9), "end": at(10)}), "is down"),
        (("POST", "/quotes", {"order": "B", "offer": "F", "hours": 10, "price": 1001}), "dearer"),
        (("PATCH", "/suppliers/S", {"freight_per_km": 2}), "freight"),
        (("PATCH", "/suppliers/S", {"truck_capacity": 0.5}), "smaller trucks"),
        (("PATCH", "/customers/C", {"dock": week("12:00")}), "dock hours"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_change_that_makes_a_plan_invalid_or_dearer_is_named(api, change, cause):
    api.post("/imports", market())
    job = api.allocate(start=at(0))
    api.ask(*change)
    assert cause in accept(api, job, 409)["detail"]
    (skipped,) = accept(api, job, partial=True)["skipped"]
    assert (skipped["order"], api.get("/orders/B")["status"]) == ("B", "open")
    assert cause in skipped["detail"]


def test_partial_books_the_rest_and_no_order_pays_for_the_room_that_another_leaves(api):
    offers = [offer(), offer("M", resource_type="milling")]
    api.post("/imports", market(offers, [order(), order("milled", resource_type="milling")]))
    job = api.post("/allocations", {"start": at(0), "max_iterations": 5, "accept_partial": True})
    api.patch("/offers/M", {"price_per_hour": 101})
    api.run_job(job["id"])
    assert [entry["order"] for entry in api.ended(job["id"])["skipped"]] == ["milled"]
    (delivery,) = api.items("/deliveries")
    assert (price(api), delivery["cost"], delivery["load"]) == ("1030.00", "30.00", 1)
    assert api.get("/offers/M")["booked_hours"] == 0


def test_a_trip_takes_a_spare_truck_where_another_plan_has_booked_its_own(api):
    offers = [offer(), offer("M", resource_type="milling")]
    orders = [order(), order("milled", resource_type="milling")]
    api.post("/imports", market(offers, orders, [supplier(trucks=2)]))
    jobs = [api.allocate(start=at(0), orders=[name]) for name in ("B", "milled")]
    for job in jobs:
        accept(api, job)
    assert [trip["truck"] for trip in api.items("/deliveries")] == [1, 2]


@only_sqlite
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("POST", "/lots/first.L1/progress", {"done_hours": 12, "at": at(10)}), "has made more"),
        (("PATCH", "/orders/B", {"due": at(900)}), "no longer at risk"),
        (("PATCH", "/offers/G", {"price_per_hour": 121}), "dearer"),
        (("POST", "/offers/G/outages", {"start": at(20), "end": at(90)}), "is down"),
        (("POST", "/orders/B/close", {"at": at(10)}), "closed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_repair_that_later_facts_undo_leaves_the_booking_as_it_is(api, change, cause):
    book_the_lathe(api)
    down(api, 10, 500)
    job = api.allocate(replan=True, start=at(10))
    api.ask(*change)
    before = api.items("/lots")
    assert cause in accept(api, job, 409)["detail"]
    assert (len(accept(api, job, partial=True)["skipped"]), api.items("/lots")) == (1, before)


def test_a_report_that_agrees_with_a_repair_does_not_block_it(api):
    book_the_lathe(api)
    down(api, 10, 500)
    job = api.allocate(replan=True, start=at(10))
    api.post("/lots/first.L1/progress", {"done_hours": 5, "at": at(5)})
    api.patch("/offers/G", {"price_per_hour": 110})
    accept(api, job)
    assert (price(api, part="production"), outlook(api)) == ("4300.00", (at(41), False))


def test_a_rush_order_falls_with_the_change_that_made_room_for_it(api):
    book_the_lathe(api, rival=False, due=at(900))
    api.post("/orders", order("rush", hours=20, due=at(24)))
    job = api.allocate(replan=True, start=at(0), freeze_hours=0)
    api.patch("/orders/B", {"due": at(50)})
    assert [entry["order"] for entry in accept(api, job, partial=True)["skipped"]] == ["B", "rush"]
    assert work(api) == [("F", 40, 0, 40)]


def test_no_work_gives_way_to_a_rush_order_that_is_skipped(api):
    book_the_lathe(api, rival=False, due=at(900))
    api.post("/orders", order("rush", hours=20, due=at(24)))
    job = api.allocate(replan=True, start=at(0), freeze_hours=0)
    api.delete("/orders/rush")
    accept(api, job, partial=True)
    assert work(api) == [("F", 40, 0, 40)]


def test_racing_replans_accepts_and_outages_leave_one_whole_booking(api):
    book_the_lathe(api, lathe={"setup_hours": 1})
    api.patch("/offers/G", {"setup_hours": 1})
    down(api, 10, 500)
    jobs = [api.allocate(replan=True, start=at(10)) for _ in range(4)]
    calls = [("POST", f"/allocations/{job}/accept") for job in jobs]
    calls += [("POST", "/offers/F/outages", {"start": at(n), "end": at(600)}) for n in (20, 30, 40)]
    calls += [("POST", "/allocations", {"replan": True, "start": at(10)})] * 3
    with ThreadPoolExecutor(len(calls)) as pool:
        statuses = list(pool.map(lambda call: api.send(*call).status_code, calls))
    assert (sorted(statuses[:4]), statuses[4:]) == ([200, 409, 409, 409], [201] * 3 + [202] * 3)
    assert ([lot[:2] for lot in work(api)], outlook(api)[1]) == ([("F", 9), ("G", 31)], False)
    for job in api.items("/allocations", status="queued"):
        api.run_job(job["id"])
        accept(api, job["id"], partial=True)

    def items(path, role, party):
        return (api.for_party(role, party) if role else api).items(path)

    assert (Audit(items).faults(START), len(work(api))) == ([], 2)


def test_a_crash_in_mid_accept_leaves_the_old_booking_whole(api, service, monkeypatch):
    book_the_lathe(api)
    down(api, 10, 500)
    job = api.allocate(replan=True, start=at(10))
    before = contents(service)

    def crash(tx, *_):
        assert len(contents_in(tx)) == 2  # The new lot is written by now.
        raise RuntimeError("The power is cut.")

    def contents_in(tx):
        return tx.connection.exec_driver_sql("SELECT id FROM lots").all()

    with monkeypatch.context() as patched:
        patched.setattr(risks, "update", crash)
        with pytest.raises(RuntimeError, match="power"):
            accept(api, job)
    assert contents(service) == before
    accept(api, job)
    assert price(api, part="production") == "4600.00"


@only_sqlite
@pytest.mark.parametrize(
    "change",
    [
        ("POST", "/offers/F/outages", {"start": at(45), "end": at(300)}),
        ("PATCH", "/offers/F", {"windows": [{"start": at(0), "end": at(45)}]}),
        ("PATCH", "/customers/C", {"dock": week("16:00", "22:00")}),
    ],
)
def test_no_booked_work_gives_way_into_time_that_has_since_been_closed(api, change):
    book_the_lathe(api, rival=False, due=at(72))
    api.post("/orders", order("rush", hours=20, due=at(24)))
    job = api.allocate(replan=True, start=at(0), freeze_hours=0)
    api.ask(*change)
    assert "orders/B" in [fault["path"] for fault in accept(api, job, 409)["errors"]]


def test_a_repair_for_an_outage_that_was_taken_back_makes_no_order_late(api):
    book_the_lathe(api, rival=False)
    outage = down(api, 10, 100)
    job = api.allocate(replan=True, start=at(10))
    api.delete(f"/offers/F/outages/{outage['id']}")
    assert "no longer at risk" in accept(api, job, 409)["detail"]
