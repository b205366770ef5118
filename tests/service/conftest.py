import pytest

from tests.support.problems import at, market, offer, order


@pytest.fixture
def callers(api):
    """The owners have booked work together. The rivals are in the pool, and have none."""
    offers = [offer("own-F", "own-S", price_per_hour="123.45"), offer("F", "rival-S", hours=0)]
    orders = [order("own-B", "own-C", reference="PO-secret"), order("B", "rival-C", due=at(0))]
    api.post("/imports", market(offers, orders))
    api.book(id="job", start=at(0))
    api.post("/webhooks", {"id": "hook", "url": "https://erp.example.com/"})
    found = {"operator": api}
    for role, letter in (("supplier", "S"), ("customer", "C")):
        api.post("/keys", {"id": f"own-key-{role}", "role": role, role: f"own-{letter}"})
        found[role] = api.for_party(role, f"own-{letter}")
        found[f"rival {role}"] = api.for_party(role, f"rival-{letter}")
    return found
