"""The lathe F at 100 an hour has the order B of 40 h, due at hour 72. A trip takes an hour."""

from datetime import timedelta

from tests.support.problems import START, at, market, network, offer, order, routed

LOT, DELIVERY, TRANSFER = "/lots/first.L1", "/deliveries/first.D1", "/transfers/first.T1"


def book_the_lathe(api, *, rival=True, lathe=(), **terms):
    """The rival's lathe G asks 120."""
    offers = [offer(**dict(lathe)), *[offer("G", "T", price_per_hour=120)] * rival]
    api.post("/imports", market(offers, [order(**{"hours": 40, "due": at(72)} | terms)]))
    api.book(id="first", start=at(0))


def book_two_steps(api, **terms):
    """S turns from 0 to 10, T hardens from 11 to 15, and it arrives at 16."""
    api.post("/imports", network(orders=[routed(**{"due": at(24)} | terms)]))
    api.book(id="first", start=at(0))


def set_clock(service, hours):
    service.clock = lambda: START + timedelta(hours=hours)


def down(api, start, end, offer="F"):
    return api.post(f"/offers/{offer}/outages", {"start": at(start), "end": at(end)}, status=201)


def outlook(api, order="B"):
    found = api.get(f"/orders/{order}")
    return found["expected_arrival"], found["at_risk"]


def replan(api, start, **wish):
    return api.plan(api.book(replan=True, start=at(start), **wish))


def work(api, **filters):
    """Each lot as its machine, its hours of work, and the hours at which it starts and ends."""
    lots = sorted(api.items("/lots", **filters), key=lambda x: (x["step"], x["offer"], x["start"]))
    return [(x["offer"], x["work_hours"], hour(x["start"]), hour(x["finish"])) for x in lots]


def hour(text):
    return (START.fromisoformat(text) - START) / timedelta(hours=1)


def price(api, order="B", part="total"):
    return api.get(f"/orders/{order}")["placement"]["cost"][part]
