import httpx
import pytest

from millpool import ApiError, Client, MillpoolError, Problem, check_plan
from tests.support.api import OPERATOR_KEY
from tests.support.problems import at, market, offer, order, read
from tests.support.processes import millpool
from tests.support.receivers import receiver
from tests.support.sheets import opened
from tests.support.trades import ALL_WEEK, PARCELS, trade_market


@pytest.fixture
def address(deploy):
    return deploy().serve().address


def test_submit_allocate_wait_accept_and_page(address):
    problem, seen = Problem(**market(orders=[order(f"B{n}") for n in range(5)])), []
    with Client(address, OPERATOR_KEY) as client:
        assert client.submit(problem).orders.created == 5
        assert client.estimate(order(None) | {"id": "new", "start": at(0)}).total == 1060
        job = client.allocate(start=problem.start, max_iterations=5)
        assert client.wait(job, on_progress=seen.append) == seen[-1]
        assert check_plan(client.problem(job), client.plan(job)).valid
        assert client.accept(job).accepted_at
        assert [(o.id, o.status) for o in client.orders(limit=2)] == [
            (f"B{n}", "allocated") for n in range(5)
        ]
        assert sum(lot.work_hours for lot in client.lots(supplier="S")) == 50

        with pytest.raises(ApiError) as refusal:
            client.add_order(order("late", hours=-1))
        assert (refusal.value.status, refusal.value.faults[0].path) == (422, "hours")
        client.add_order(order("more"))
        with pytest.raises(MillpoolError, match="failed: milp does not model booked_trips"):
            client.wait(client.allocate(start=at(0), algorithm="milp"))
        endless = client.allocate(start=at(0), algorithm="iga", max_iterations=10**9)
        with pytest.raises(MillpoolError, match="is still"):
            client.wait(endless, timeout=0)
        assert client.cancel(endless).status == "cancelled"


def test_the_client_gives_true_values_and_no_stand_ins(address):
    with Client(address, OPERATOR_KEY) as client:
        client.add_carrier(PARCELS)
        client.submit(trade_market(carriers=[]))
        calendar = client.set_shop_calendar("S", {"weekly": ALL_WEEK, "closed": ["2097-05-01"]})
        assert client.shop_calendar("S") == calendar
        job = client.wait(client.allocate(id="first", start=at(0), max_iterations=5, accept=True))
        assert client.plan(job).format_version == 2
        trip = client.track_delivery("first.D1", "T-1")
        assert (trip.truck, trip.km, trip.carrier, trip.tracking) == (None, None, "post", "T-1")
        assert [(o.hours, o.price_per_hour) for o in client.offers()] == [(None, None)] * 2
        assert [s.trucks for s in client.suppliers()] == [0, 0]
        assert [step.is_timed for step in client.order("B").work] == [True, False]


def test_facts_go_through_the_client_and_a_replan_through_the_command(address, tmp_path):
    offers = [offer(), offer("G", "T", price_per_hour=120)]
    with Client(address, OPERATOR_KEY) as client:
        client.submit(market(offers, [order(hours=40, due=at(72))]))
        client.accept(client.wait(client.allocate(id="first", start=at(0))), partial=True)
        outage = client.change_outage(client.report_outage("F", at(10), at(14)), end=at(500))
        assert (list(client.outages("F")), client.order("B").at_risk) == ([outage], True)
        assert client.report_progress("first.L1", done_hours=10, at=at(10)).done_hours == 10
        assert client.delay_delivery("first.D1", at(42)).delayed_to
        assert client.decline_lot("first.L1").declined_at
        flags = "--replan", "--partial", "--wait", "--freeze-hours", 0, "--start", at(10)
        shown = millpool("allocate", *flags, cwd=tmp_path, url=address, key=OPERATOR_KEY).stdout
        assert "Booked orders that change: 1." in shown
        assert (client.order("B").placement.cost.production, shown[-8:]) == (4600, "booked.\n")
        client.delete_outage(outage)
        assert client.change_order("B", due=at(20)).at_risk
        assert client.close_order("B", at=at(15)).placement.cost.production == 1600
        assert "declined" in [entry.event for entry in client.history(order="B")]


def test_a_request_whose_answer_is_lost_is_sent_again_and_acts_once(address):
    fates = iter([None, (503, {"Retry-After": 0}, b"")])

    def lose_two_answers(request, body):
        headers = {name: request.headers[name] for name in ("Authorization", "Idempotency-Key")}
        real = httpx.post(address + request.path, content=body, headers=headers, trust_env=False)
        return next(fates, (real.status_code, {}, real.content))

    with Client(address, OPERATOR_KEY) as direct:
        direct.submit(market(orders=[]))
        with receiver(lose_two_answers) as proxy, Client(proxy, OPERATOR_KEY) as client:
            made = client.add_order({k: v for k, v in order().items() if k != "id"})
        assert next(fates, "all used") == "all used"
        assert [stored.id for stored in direct.orders()] == [made.id]
    with (
        Client(proxy, OPERATOR_KEY, retries=1) as client,
        pytest.raises(ApiError, match="Cannot reach"),
    ):
        client.allocate()


def test_cron_can_run_a_round_with_two_commands(address, tmp_path):
    def run(*arguments, key=OPERATOR_KEY):
        # A server's settings are none of these commands' business.
        return millpool(*arguments, cwd=tmp_path, url=address, key=key, database_url="mysql://x")

    run("template", "market.xlsx")
    assert "unknown or has been revoked" in run("import", "market.xlsx", key="wrong").stderr
    assert "orders: 3 created" in run("import", "market.xlsx").stdout
    files = "--output", "plan.json", "--workbook", "plan.xlsx"
    result = run("allocate", "--wait", "--accept", "--max-iterations", 5, *files)
    assert (result.returncode, result.stdout.splitlines()[-1]) == (0, "The plan is booked.")
    assert len(read(tmp_path / "plan.json")["orders"]) == 3
    assert opened((tmp_path / "plan.xlsx").read_bytes())["orders"].max_row == 4
    refused = run("allocate", "--wait", "--accept", "--start", "2020-01-01T00:00:00Z")
    assert (refused.returncode, "was not booked" in refused.stderr) == (2, True)
