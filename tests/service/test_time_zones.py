"""A party with no time zone of its own lives in the deployment's."""

import pytest

from millpool import Problem, StatedPlan, check_plan
from tests.support.problems import at, market, offer, order, supplier

MONDAYS = {"weekly": [{"days": ["mon"], "start": "08:00", "end": "18:00"}]}


@pytest.fixture
def settings():
    return {"time_zone": "America/Chicago"}


def move_to(service, time_zone):
    service.settings = service.settings.model_copy(update={"time_zone": time_zone})


def test_shifts_follow_the_deployments_zone_and_the_frozen_problem_says_which(api):
    offers = [offer(shifts=MONDAYS), offer("G", "T", shifts=MONDAYS, resource_type="milling")]
    orders = [order(), order("D", resource_type="milling")]
    api.post(
        "/imports", market(offers, orders, [supplier(), supplier("T", time_zone="Asia/Tokyo")])
    )
    assert api.post("/estimates", order() | {"start": at(0)})["arrival"] == at(25)
    job = api.book(start=at(-24))
    assert {lot["offer"]: lot["start"] for lot in api.items("/lots")} == {"F": at(14), "G": at(-1)}
    problem = api.get(f"/allocations/{job}/problem")
    assert [s["time_zone"] for s in problem["suppliers"]] == ["America/Chicago", "Asia/Tokyo"]
    assert check_plan(Problem(**problem), StatedPlan(**api.plan(job))).valid
    assert api.get("/suppliers/S")["time_zone"] is None


def test_messages_give_local_times(api):
    api.post("/imports", market([offer(shifts=MONDAYS)]))
    hurried = api.post("/estimates", order(due=at(5)) | {"start": at(0)})
    assert hurried["detail"].endswith("7 January 2097 19:00 America/Chicago")
    past = api.allocate(start="2020-01-06T00:00:00Z", orders=[])
    refusal = api.post(f"/allocations/{past}/accept", status=409)
    assert "5 January 2020 18:00 America/Chicago" in refusal["detail"]
    api.book(start=at(0))
    refusal = api.patch("/offers/F", {"windows": []}, status=409)
    assert "from 7 January 2097 08:00 America/Chicago" in refusal["detail"]


def test_booked_shifts_are_guarded_in_the_deployments_zone(api):
    api.post("/imports", market([offer(shifts=MONDAYS)]))
    api.book(start=at(0))
    api.patch("/suppliers/S", {"time_zone": "UTC"}, status=409)
    api.patch("/suppliers/S", {"time_zone": "America/Chicago"})
    api.patch("/suppliers/S", {"time_zone": None})


def test_a_plan_made_in_another_zone_is_stale_and_its_bookings_block_no_harmless_change(
    api, service
):
    api.post("/imports", market([offer(shifts=MONDAYS)]))
    move_to(service, "UTC")
    job = api.allocate(start=at(0))
    move_to(service, "America/Chicago")
    refusal = api.post(f"/allocations/{job}/accept", status=409)
    assert "moved from UTC to America/Chicago" in refusal["detail"]
    move_to(service, "UTC")
    api.post(f"/allocations/{job}/accept")
    move_to(service, "America/Chicago")
    api.patch("/offers/F", {"shifts": MONDAYS | {"closed": ["2098-01-01"]}})


def test_a_worker_that_is_not_told_the_zone_still_books_its_plan(api, service):
    api.post("/imports", market([offer(shifts=MONDAYS)]))
    job = api.post("/allocations", {"start": at(0), "accept": True, "max_iterations": 1})["id"]
    move_to(service, "UTC")
    api.run_job(job)
    assert [lot["start"] for lot in api.items("/lots")] == [at(14)]
