"""Many rounds of a market's life, after each step of which nothing is sold twice."""

import random
from collections import Counter
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

import pytest

from tests.support.problems import START, at, network, offer, order, step, supplier

SUPPLIERS, CUSTOMERS, KINDS = ["S", "T", "U"], ["C", "D"], ["turning", "milling"]


def minute(text):
    return round((datetime.fromisoformat(text) - START).total_seconds() / 60)


class Life:
    """Each public method is one thing that can happen. Refusals are part of life."""

    def __init__(self, api, seed):
        self.api, self.chance, self.count = api, random.Random(seed), 0
        self.proposals, self.outcomes = [], Counter()
        # The quarter hours that each lot holds, worked out when it is first seen.
        self.quarters = {}
        suppliers = [
            supplier(name, trucks=1 + (name == "U"), holding_per_hour=1) for name in SUPPLIERS
        ]
        api.post(
            "/imports", network([offer()], [order(name, name) for name in CUSTOMERS], suppliers)
        )

    def _name(self):
        self.count += 1
        return f"R{self.count}"

    def _try(self, action, method, path, body=None):
        status = self.api.send(method, path, body).status_code
        assert status in (200, 204, 409)
        self.outcomes[action, status < 400] += 1

    def post_offer(self):
        # Only U has both kinds of machine, so that most parts travel.
        shop = self.chance.choice(["S", "S", "T", "T", "U"])
        kind = {"S": KINDS[0], "T": KINDS[1]}.get(shop) or self.chance.choice(KINDS)
        terms = {"resource_type": kind, "hours": self.chance.randint(10, 50)}
        terms["setup_hours"], price = self.chance.choice([0, 0.5]), self.chance.randint(50, 150)
        self.api.post(
            "/offers",
            offer(self._name(), shop, price_per_hour=price, **terms),
        )

    def post_order(self):
        terms = {"hours": self.chance.randint(2, 14), "volume": self.chance.randint(1, 14)}
        terms |= {
            "resource_type": self.chance.choice(KINDS),
            "due": at(self.chance.randint(15, 70)),
        }
        if self.chance.random() < 0.6:
            kinds = self.chance.choices(KINDS, k=self.chance.randint(2, 3))
            steps = [
                step(kind, self.chance.randint(1, 4), wait_hours=self.chance.choice([0, 2]))
                for kind in kinds
            ]
            terms |= {"steps": steps, "hours": None, "resource_type": None, "quantity": 4}
            terms |= {
                "ready": at(self.chance.randint(0, 10)),
                "volume": self.chance.choice([1, 3, 12]),
            }
        self.api.post("/orders", order(self._name(), self.chance.choice(CUSTOMERS), **terms))

    def allocate(self):
        for _ in range(self.chance.choice([1, 1, 2])):
            start = at(self.chance.randint(0, 12))
            self.proposals.append(self.api.allocate(start=start, max_iterations=3))
        if self.chance.random() < 0.7:
            self._try("accept", "POST", f"/allocations/{self.proposals[-1]}/accept")

    def accept_an_old_plan(self):
        if self.proposals:
            self._try(
                "accept", "POST", f"/allocations/{self.chance.choice(self.proposals[-4:])}/accept"
            )

    def cancel_decline_or_deliver(self):
        if lots := self.api.items("/lots"):
            lot, action = (
                self.chance.choice(lots),
                self.chance.choice(["cancel", "decline", "deliver"]),
            )
            trip = (
                f"/transfers/{lot['transfer']}"
                if lot["transfer"]
                else f"/deliveries/{lot['delivery']}"
            )
            subject = trip if action == "deliver" else f"/orders/{lot['order']}"
            body = {"supplier": lot["supplier"]} if action == "decline" else None
            self._try(action, "POST", f"{subject}/{action}", body)

    def resize_an_offer(self):
        if offers := self.api.items("/offers"):
            self._try(
                "resize",
                "PATCH",
                f"/offers/{self.chance.choice(offers)['id']}",
                {"hours": self.chance.randint(5, 60)},
            )

    def check(self):
        lots, transfers = self.api.items("/lots"), self.api.items("/transfers")
        self.outcomes["transfers"] += len(transfers)
        self._check_machines(lots)
        self._check_trucks(lots, [*self.api.items("/deliveries"), *transfers])
        for wanted in self.api.items("/orders"):
            work = sum(
                Decimal(str(lot["work_hours"])) for lot in lots if lot["order"] == wanted["id"]
            )
            assert work == (
                wanted["hours"] if wanted["status"] in ("allocated", "delivered") else 0
            )

    def _check_machines(self, lots):
        for machine in self.api.items("/offers"):
            own = [lot for lot in lots if lot["offer"] == machine["id"]]
            assert (
                sum(lot["machine_hours"] for lot in own)
                == machine["booked_hours"]
                <= machine["hours"]
            )
            held = set()
            for lot in own:
                span = set(range(minute(lot["start"]) // 15, minute(lot["finish"]) // 15))
                needs = self.quarters.setdefault(lot["id"], span - held)
                assert not needs & held
                assert len(needs) >= 4 * lot["machine_hours"]
                held |= needs

    def _check_trucks(self, lots, booked):
        last_steps = {lot["order"]: lot["step"] for lot in sorted(lots, key=lambda x: x["step"])}
        rides = {
            x["id"]: x["delivery"] if x["step"] == last_steps[x["order"]] else x["transfer"]
            for x in lots
        }
        for trip in booked:
            cargo = [lot for lot in lots if rides[lot["id"]] == trip["id"]]
            assert trip["lots"] == [lot["id"] for lot in cargo] != []
            assert trip["load"] == pytest.approx(sum(lot["volume"] for lot in cargo))
            assert Decimal(trip["cost"]) == sum(Decimal(lot["transport_cost"]) for lot in cargo)
        trips = sorted(
            (trip["supplier"], trip["truck"], minute(trip["departure"])) for trip in booked
        )
        for earlier, later in pairwise(trips):
            assert earlier[:2] != later[:2] or later[2] >= earlier[2] + 120


@pytest.mark.slow
@pytest.mark.parametrize("seed", [0, 1])
def test_no_machine_hour_or_truck_is_ever_sold_twice(api, seed):
    life = Life(api, seed)
    events = [life.post_offer, life.post_order, life.allocate, life.accept_an_old_plan]
    events += [life.cancel_decline_or_deliver, life.resize_an_offer]
    for event in life.chance.choices(events, [1.5, 4, 2, 2, 3, 1], k=120):
        event()
        life.check()
    assert all(life.outcomes[action, True] for action in ("accept", "cancel", "decline", "deliver"))
    assert life.outcomes["accept", False]
    assert life.outcomes["transfers"]
