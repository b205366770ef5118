from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from app.services.planning import timetable
from millpool.messages.timetables import Timetable
from tests.support.api import faults
from tests.support.lathes import book_the_lathe, down, set_clock
from tests.support.problems import at, market, order
from tests.support.servers import wait_for
from workers.sweeper import sweeper

SOON = {"times": ["06:00", "14:00"], "time_limit_seconds": 0.2}


def tick(service, hours):
    set_clock(service, hours)
    with service.writing() as tx:
        timetable.start_due_round(tx)


@pytest.mark.parametrize("accept", [False, True])
def test_the_server_starts_a_round_on_time_which_books_only_if_asked(api, service, accept):
    set_clock(service, 5)
    api.post("/imports", market())
    terms = SOON | {"accept": accept, "lead_hours": 3, "rules": {"late_days": 2}}
    assert api.ask("PUT", "/timetable", terms)["next_at"] == at(6)
    with sweeper(service):
        set_clock(service, 6)
        (job,) = wait_for(lambda: api.items("/allocations"), "the round")
    api.run_job(job["id"])
    assert (job["start"], api.get("/timetable")["next_at"]) == (at(9), at(14))
    assert api.get(f"/allocations/{job['id']}/problem")["rules"]["late_days"] == 2
    assert api.get("/orders/B")["status"] == ("allocated" if accept else "open")


def test_missed_rounds_and_many_servers_make_one_job_and_none_piles_up(api, service):
    set_clock(service, 0)
    api.post("/imports", market())
    api.ask("PUT", "/timetable", SOON)
    tick(service, 5)
    assert api.items("/allocations") == []
    with ThreadPoolExecutor(4) as servers:
        list(servers.map(lambda _: tick(service, 50), range(4)))
    assert (api.get("/timetable")["next_at"], api.get("/timetable")["last_skip"]) == (at(54), None)
    tick(service, 54)
    assert (len(api.items("/allocations")), api.get("/timetable")["last_skip"]) == (1, "under_way")
    api.delete("/timetable")
    assert (api.get("/timetable")["times"], api.get("/timetable")["next_at"]) == ([], None)


def test_a_round_runs_only_for_open_orders_or_to_mend_those_at_risk(api, service):
    set_clock(service, -1)
    book_the_lathe(api)
    api.ask("PUT", "/timetable", SOON | {"replan": True, "accept": True})
    tick(service, 6)
    assert api.get("/timetable")["last_skip"] == "nothing_to_plan"
    down(api, 10, 500)
    tick(service, 14)
    api.run_job(api.get("/timetable")["last_allocation"])
    assert api.items("/orders", at_risk=True) == []


@pytest.mark.parametrize("settings", [{"max_queued_jobs": 1, "road_factor": 2}])
def test_a_refused_round_says_why_and_the_next_is_tried(api, service):
    set_clock(service, 0)
    api.post("/imports", market(orders=[order()]))
    blocking = api.post("/allocations", {})["id"]
    api.ask("PUT", "/timetable", SOON)
    tick(service, 6)
    assert "queue is at its limit" in api.get("/timetable")["last_error"]
    api.post(f"/allocations/{blocking}/cancel")
    tick(service, 14)
    now = api.get("/timetable")
    assert now["last_error"] is None
    assert api.get(f"/allocations/{now['last_allocation']}/problem")["rules"]["road_factor"] == 2
    refusal = api.ask("PUT", "/timetable", {"times": ["25:00"], "days": []}, status=422)
    assert set(faults(refusal)) == {"times[0]", "days"}


@pytest.mark.parametrize(
    ("now", "terms", "expected"),
    [
        ("2037-01-09T12:00", {"days": ["mon"]}, "2037-01-12T01:30"),
        ("2037-03-28T12:00", {}, "2037-03-29T01:30"),  # The clocks skip 02:30.
        ("2037-10-24T12:00", {}, "2037-10-25T00:30"),  # They pass it twice.
        ("2037-10-25T00:30", {}, "2037-10-26T01:30"),
        ("2037-01-05T23:00", {"days": ["mon"], "times": ["24:00"]}, "2037-01-12T23:00"),
    ],
)
def test_times_are_local_through_changes_of_the_clock(now, terms, expected):
    now, expected = (datetime.fromisoformat(own).replace(tzinfo=UTC) for own in (now, expected))
    rounds = Timetable(**{"times": ["02:30"]} | terms)
    assert rounds.next_after(now, ZoneInfo("Europe/Berlin")) == expected
