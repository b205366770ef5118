"""Markets in which something other than the search is slow."""

from enum import Enum

from benchmarks.shops import Network, Record, network


class Awkward(Enum):
    CALENDARS = "600 machines with one-minute shifts, due in 2200"
    TRUCKLOADS = "20 orders of 1,000 truckloads"
    IMPOSSIBLE = "2,000 orders that are due too soon"


def awkward_market(kind: Awkward, seed: int) -> Record:
    if kind is Awkward.IMPOSSIBLE:
        return network(Network(100, 2_000, 20, due_slack=0), seed)
    if kind is Awkward.TRUCKLOADS:
        document = network(Network(20, 100, 8), seed)
        for order in document["orders"][:20]:
            order |= {"volume": 10_000, "quantity": 100_000, "due": "2030-01-01T00:00:00Z"}
            for step in order["steps"]:
                step["minutes_per_piece"] = 0.01
        return document
    document = network(Network(300, 100, 8), seed)
    for minute, offer in enumerate(document["offers"]):
        start, end = (f"{m // 60:02}:{m % 60:02}" for m in (minute, minute + 1))
        offer["shifts"] = {"weekly": [{"days": ["mon", "thu"], "start": start, "end": end}]}
    for order in document["orders"]:
        order["due"] = "2200-01-01T00:00:00Z"
    return document
