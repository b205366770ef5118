import re
import signal
from pathlib import Path

import pytest

from millpool import Plan, Problem, check_plan
from tests.support.jobs import ENDLESS, PAPER, TERMS


def test_offers_and_orders_go_in_and_a_plan_under_the_cplex_figure_comes_out(server):
    api = server.api
    for name in ("suppliers", "customers", "distances", "offers", "orders"):
        for record in PAPER[name]:
            api.ask("PUT" if name == "distances" else "POST", f"/{name}", record)
    plan = Plan(**api.plan(api.allocate(**TERMS, max_iterations=100)))
    assert check_plan(Problem(**PAPER), plan).valid
    assert not plan.unplaced
    assert plan.cost.total < 293_834
    assert "llvmlite" not in Path(f"/proc/{server.popen.pid}/maps").read_text()


@pytest.mark.slow
def test_a_running_job_can_be_cancelled_and_the_next_stopped_with_its_best_plan(server):
    api = server.api
    api.post("/imports", PAPER)
    cancelled = api.post("/allocations", ENDLESS)["id"]
    assert api.searching(cancelled)["orders_placed"] == 12
    stopped = api.post("/allocations", ENDLESS)["id"]
    assert api.post(f"/allocations/{cancelled}/cancel")["status"] == "cancelled"
    api.searching(stopped)
    api.post(f"/allocations/{stopped}/stop")
    assert api.ended(stopped)["status"] == "succeeded"
    assert api.plan(stopped)["solver"]["stop_reason"] == "stopped"
    api.get(f"/allocations/{cancelled}/plan", status=409)


@pytest.mark.slow
def test_the_operator_key_is_made_at_first_start_and_shown_once(deploy):
    deployment = deploy(operator_key=None)
    first = deployment.serve()
    (key,) = re.findall(r"mp_\S+", first.output())
    assert first.end(signal.SIGTERM) == 0
    second = deployment.serve()
    second.api.key = key
    assert second.api.items("/orders") == []
    assert "mp_" not in second.output()
