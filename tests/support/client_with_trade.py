"""A program of a user's, of any release, in a market of services, carriers and spares."""

import sys

from millpool import Client

LISTS = ("suppliers", "customers", "offers", "orders", "allocations", "lots", "deliveries")
LATER_LISTS = ("transfers", "quotes", "requests", "advice", "history", "supplier_distances")


def read_everything(client):
    names = LISTS + LATER_LISTS * hasattr(client, "transfers")
    return {name: list(getattr(client, name)()) for name in names}


def send_back(client, name, record):
    """All that the release lets a program write, as it was read."""
    written = {"id", "version", "created_at", "updated_at", "supplier", "customer", "status"}
    derived = {"booked_hours", "placement", "unplaced", "expected_arrival", "at_risk"}
    left_out = written | derived | {"delivered_at", "closed_at", "order", "step", "offer"}
    fields = record.model_dump(mode="json", exclude=left_out)
    path = f"/{name}/{record.id}"
    before, after = client.request("GET", path), client.request("PATCH", path, fields)
    assert terms_of(after) == terms_of(before), path


def terms_of(answer):
    """A step's `hours` beside its minutes only repeat those, so they may be lost."""
    terms = answer | answer.get("true_values", {})
    steps = [terms_of(step) for step in terms.get("steps") or ()]
    repeated = {"hours": None} if terms.get("minutes_per_piece") and "id" not in terms else {}
    unsaid = dict.fromkeys(("true_values", "version", "updated_at"))
    return terms | repeated | unsaid | {"steps": steps}


def main(address, key, path):
    with Client(address, key) as client:
        client.submit(path)
        found = read_everything(client)
        # Release 0.1.0 knows no steps, so it cannot send an order with them back whole.
        for name in ("suppliers", "offers", *("orders", "quotes") * ("quotes" in found)):
            for record in found[name]:
                send_back(client, name, record)
        start = {"start": "2097-01-07T00:00:00Z"}
        plating = {"customer": "C", "resource_type": "plating", "weight_kg": 5}
        assert client.estimate(plating | start | {"due": "2097-03-01T00:00:00Z"}).feasible
        job = client.wait(client.allocate(max_iterations=20, accept=True, **start), timeout=300)
        assert len(client.plan(job).orders) == len(found["orders"])
        if "transfers" in found:
            client.report_outage("V", "2097-01-09T00:00:00Z", "2097-01-11T00:00:00Z")
            again = client.allocate(max_iterations=20, replan=True, accept=True, **start)
            assert client.plan(client.wait(again, timeout=300)).changes
        later = read_everything(client)
        assert all(found[name] or later[name] for name in found if name != "supplier_distances")
        for delivery in later["deliveries"]:
            client.request("POST", f"/deliveries/{delivery.id}/deliver")
        print(f"{Client.__module__}: {len(list(client.orders(status='delivered')))} delivered")


if __name__ == "__main__":
    main(*sys.argv[1:])
