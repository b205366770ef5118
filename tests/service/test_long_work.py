"""Work that takes Python a long time is not cut off by the database's limit on idling."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from app.db import database
from app.services.booking import exports
from app.services.planning import freezing
from millpool.domain.rules import market as markets
from tests.support.problems import at, market, offer, order


def test_an_export_is_written_with_no_transaction_open(api, service, monkeypatch):
    api.post("/imports", market())
    job, real, held = api.book(start=at(0)), exports.as_workbook, []

    def written(*arguments, **options):
        held.append(service.database.engine.pool.checkedout())
        return real(*arguments, **options)

    monkeypatch.setattr(exports, "as_workbook", written)
    for caller in (api, api.for_party("supplier", "S")):
        for path in (f"/allocations/{job}/export", "/exports"):
            assert caller.send("GET", path).content.startswith(b"PK")
    assert held == [0] * 4


@pytest.mark.parametrize("database_kind", ["postgresql"])
def test_the_limit_on_idling_grows_with_the_records_and_ends_with_the_transaction(service):
    def limit(tx):
        return tx.connection.exec_driver_sql("SHOW idle_in_transaction_session_timeout").scalar()

    with service.writing() as tx:
        database.allow_time_for(tx.connection, 50_000)
        assert limit(tx) == "280s"
    with service.writing() as tx:
        assert limit(tx) == "30s"


def test_a_cancel_reaches_a_job_that_is_still_reading_calendars(api, monkeypatch, caplog):
    api.post("/imports", market())
    is_reading = threading.Event()

    def endless_calendar(since, *_):
        for _ in range(120_000):
            is_reading.set()
            time.sleep(0.001)
            yield since, since
        raise AssertionError("The reading was never stopped.")

    monkeypatch.setattr(markets, "free_periods", endless_calendar)
    job = api.post("/allocations", {"start": at(0)})["id"]
    with caplog.at_level("INFO", "millpool"), ThreadPoolExecutor(1) as runner:
        runner.submit(api.run_job, job)
        assert is_reading.wait(120)
        api.post(f"/allocations/{job}/cancel")
    assert [record.message for record in caplog.records if record.name == "millpool.job"][-2:] == [
        "Job started.",
        "Job dropped: it was cancelled, taken over or handed back.",
    ]


def test_one_suppliers_huge_calendars_do_not_spoil_an_estimate(api, monkeypatch):
    monkeypatch.setattr(freezing, "_MOST_CALENDAR_CHARACTERS", 1_000)
    windows = [{"start": at(2 * n), "end": at(2 * n + 1)} for n in range(50)]
    api.post("/imports", market([offer("huge", "T", windows=windows, price_per_hour=1), offer()]))
    assert api.post("/estimates", order() | {"start": at(0)})["total"] == "1060.00"
    assert api.post("/estimates", order(hours=120) | {"start": at(0)})["reason"] == "not_found"
