import pytest

from tests.support.problems import at, furnace, network, offer, order, routed, step
from tests.support.trades import PARCELS


@pytest.fixture
def callers(api):
    """The owners have booked work together. The rivals are in the pool, and have none."""
    offers = [offer("own-F", "own-S", price_per_hour="123.45"), offer("F", "rival-S", hours=0)]
    shaft = routed("own-B", "own-C", [step(), step("hardening"), step()], reference="PO-secret")
    orders = [shaft, order("B", "rival-C", due=at(0))]
    invitation = order(
        "asked", "own-C", hours=1, due=at(0), invite_quotes=True, reference="PO-secret-2"
    )
    quotes = [
        {
            "id": "own-Q",
            "order": "own-B",
            "step": 3,
            "offer": "own-F",
            "hours": 9,
            "price": "123.45",
        }
    ]
    api.post("/imports", network([*offers, furnace()], [*orders, invitation], quotes=quotes))
    api.book(id="job", start=at(0))
    api.post("/offers/own-F/outages", {"id": "down", "start": at(800), "end": at(801)})
    api.post("/carriers", PARCELS)
    api.post("/webhooks", {"id": "hook", "url": "https://erp.example.com/"})
    found = {"operator": api}
    for role, letter in (("supplier", "S"), ("customer", "C")):
        api.post("/keys", {"id": f"own-key-{role}", "role": role, role: f"own-{letter}"})
        found[role] = api.for_party(role, f"own-{letter}")
        found[f"rival {role}"] = api.for_party(role, f"rival-{letter}")
    return found
