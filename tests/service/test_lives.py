"""Random markets with every feature, on a controlled clock, meeting every kind of fact."""

import os
import random
from collections import Counter
from datetime import timedelta

import pytest

from benchmarks.invariants import Audit
from benchmarks.month import Month, simulate
from millpool import Problem, StatedPlan, check_plan
from millpool.domain.model.offers import PRICES
from tests.support.problems import START, at, week
from tests.support.random_problems import random_problem_with_steps, with_charges, with_trade

FIRST = int(os.environ.get("FIRST_LIFE", "0"))
LIVES = range(FIRST, FIRST + int(os.environ.get("PROPERTY_SEEDS", "8")) // 3)


class Life:
    """Each public method is one thing that can happen. A refusal is part of life; a 500 is not."""

    def __init__(self, api, service, seed):
        self.api, self.chance, self.hour = api, random.Random(seed), 0
        service.clock = lambda: START + timedelta(hours=self.hour)
        self.world, self.outcomes, self.proposals = random_problem_with_steps(seed), Counter(), []
        if seed % 2:
            with_charges(self.world, seed)
        for offer in self.world["offers"]:
            offer["hours"] *= 3
        if seed % 3:
            self.world = with_trade(self.world, seed)
        for order in self.world["orders"]:
            # The invariants take a machine's own set-up to be that of all its lots.
            for step in order.get("steps") or [order]:
                step.pop("setup_hours", None)
        self.coming = self.world["orders"][::2]
        api.post("/imports", self.world | {"orders": self.world["orders"][1::2], "quotes": []})
        self.parties = {}
        self.audit = Audit(self.items)
        self.plan(replan=False, accept=True)

    def items(self, path, role=None, party=None):
        if role and (role, party) not in self.parties:
            self.parties[role, party] = self.api.for_party(role, party)
        return self.parties.get((role, party), self.api).items(path, limit=1000)

    def _try(self, action, method, path, body=None):
        answer = self.api.send(method, path, body)
        assert answer.status_code in (200, 201, 204, 409), answer.text
        self.outcomes[action] += answer.is_success
        return answer.is_success

    def _one_of(self, path, keep=lambda record: record["status"] == "booked"):
        return self.chance.choice([*filter(keep, self.items(path))] or [None])

    def _unfinished(self):
        now = at(self.hour)
        return self._one_of(
            "/lots", lambda x: x["status"] == "booked" and (x["expected_finish"] or "9") > now
        )

    def wait(self):
        self.hour += self.chance.choice([1, 2, 5, 12, 30])

    def order(self):
        if self.coming:
            self.api.post("/orders", order := self.coming.pop())
            for quote in (q for q in self.world["quotes"] if q["order"] == order["id"]):
                self.api.post("/quotes", quote)

    def break_down(self):
        if lot := self._unfinished():
            since = self.hour + self.chance.choice([0, 0, 3, 20])
            times = {"start": at(since), "end": at(since + self.chance.choice([2, 30, 500]))}
            self._try("outage", "POST", f"/offers/{lot['offer']}/outages", times)

    def report(self):
        lot = self._unfinished()
        if lot and lot["expected_start"] and lot["expected_start"] < at(self.hour):
            done = {"done_hours": round(lot["work_hours"] * self.chance.choice([0, 0.3, 0.9]), 4)}
            self._try("progress", "POST", f"/lots/{lot['id']}/progress", done)

    def give_back(self):
        if lot := self._unfinished():
            self._try("decline", "POST", f"/lots/{lot['id']}/decline")

    def delay(self):
        kind = self.chance.choice(["/deliveries", "/transfers"])
        if trip := self._one_of(kind, lambda t: (t["expected_arrival"] or "") > at(self.hour)):
            late = {"arrival": at(self.hour + self.chance.choice([5, 60]))}
            self._try("delay", "POST", f"{kind}/{trip['id']}/delay", late)

    def deliver(self):
        for kind in ("/transfers", "/deliveries"):
            for trip in self.api.items(kind, status="booked"):
                if (trip["expected_arrival"] or "9") <= at(self.hour):
                    when = {"at": trip["expected_arrival"]}
                    self._try("deliver", "POST", f"{kind}/{trip['id']}/deliver", when)

    def change_an_order(self):
        if order := self._one_of("/orders", lambda order: order["status"] == "allocated"):
            path, action = f"/orders/{order['id']}", self.chance.choice(["due", "close", "cancel"])
            if action == "due":
                due = max(
                    at(self.hour + self.chance.choice([10, 50, 900])), order["earliest"] or ""
                )
                self._try("redate", "PATCH", path, {"due": due, "latest": None})
            elif self._try(action, "POST", f"{path}/{action}"):
                self.audit.forget(order["id"])

    def requote(self):
        offer = self.chance.choice(self.world["offers"])
        price = self.chance.choice([name for name in PRICES if name in offer])
        self.api.patch(f"/offers/{offer['id']}", {price: self.chance.randint(10, 90)})

    def change_a_carrier(self):
        if carriers := self.world.get("carriers"):
            tomorrow = at(self.hour + 24)[:10]
            terms = {"base_charge": self.chance.randint(0, 40)}, {"closed": [tomorrow]}
            path = f"/carriers/{self.chance.choice(carriers)['id']}"
            self._try("carrier", "PATCH", path, self.chance.choice(terms))

    def take_a_holiday(self):
        shop = self.chance.choice(self.world["suppliers"])["id"]
        calendar = week() | {"closed": [at(self.hour + self.chance.choice([24, 72]))[:10]]}
        self._try("holiday", "PUT", f"/suppliers/{shop}/calendar", calendar)

    def plan(self, replan=None, accept=None):
        replan = self.chance.random() < 0.8 if replan is None else replan
        terms = {"start": at(self.hour), "rules": self.world["rules"], "max_iterations": 3}
        job = self.api.allocate(replan=replan, freeze_hours=self.chance.choice([0, 24]), **terms)
        problem, plan = (self.api.get(f"/allocations/{job}/{part}") for part in ("problem", "plan"))
        assert check_plan(Problem(**problem), StatedPlan(**plan)).violations == ()
        if not (accept or self.chance.random() < 0.75):
            self.proposals.append(job)
            return
        self.api.post(f"/allocations/{job}/accept")
        self.outcomes.update(change["why"] for change in plan["changes"])
        booked = {order["id"]: order for order in self.items("/orders")}
        for placed in plan["orders"]:
            order = booked[placed["order"]]
            assert order["placement"]["cost"] == placed["cost"]
            if placed["order"] not in plan["stranded"] and not self._is_marked(order):
                assert order["expected_arrival"] == placed["arrival"]
        if replan and not plan["unplaced"]:
            again = self.api.allocate(replan=True, freeze_hours=24, **terms)
            second = self.api.plan(again)
            gains = (c["arrival_after"] < (c["arrival_forecast"] or "9") for c in second["changes"])
            is_late = any(order["days_late"] for order in plan["orders"]) or plan["stranded"]
            assert not second["changes"] or (is_late and any(gains))

    def _is_marked(self, order):
        return any(lot["status"] != "booked" for lot in self.api.items("/lots", order=order["id"]))

    def accept_an_old_plan(self):
        if self.proposals:
            job, terms = self.proposals.pop(), {"partial": True, "allow_past_start": True}
            if self.api.get(f"/allocations/{job}")["start"] == at(self.hour):
                self.api.post(f"/allocations/{job}/accept", terms)


@pytest.mark.parametrize("database_kind", ["sqlite"])
@pytest.mark.parametrize("seed", LIVES)
def test_no_fact_or_replan_sells_time_twice_loses_an_order_or_makes_work_again(api, service, seed):
    life = Life(api, service, seed)
    events = [life.wait, life.order, life.plan, life.break_down, life.report, life.give_back]
    events += [
        life.delay,
        life.deliver,
        life.change_an_order,
        life.requote,
        life.change_a_carrier,
        life.take_a_holiday,
        life.accept_an_old_plan,
    ]
    for event in life.chance.choices(events, [4, 3, 5, 3, 2, 1, 1, 2, 1.5, 1, 0.5, 0.5, 4], k=40):
        event()
        assert life.audit.faults(service.clock()) == [], event.__name__


@pytest.mark.parametrize("database_kind", ["postgresql"])
@pytest.mark.slow
def test_a_short_month_keeps_every_invariant_and_delivers_every_booked_order(empty_database_url):
    month = Month(0, replans=True, days=4, orders_a_day=6, breakdowns_a_day=8, iterations=5)
    outcome = simulate(month, empty_database_url)
    assert outcome.booked > outcome.orders / 2
    assert outcome.lots_moved
