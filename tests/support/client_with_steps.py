"""A program of a user's, of any release, that reads every list and plan in a market of shops."""

import sys

from millpool import Client


def main(address, key, path):
    with Client(address, key) as client:
        count = client.submit(path).orders.created
        terms = {"start": "2027-01-04T00:00:00Z", "allow_past_start": True, "accept": True}
        job = client.wait(client.allocate(max_iterations=20, **terms), timeout=300)
        plan, problem = client.plan(job), client.problem(job)
        assert len(plan.orders) == len(problem.orders) == count
        assert len(list(client.lots())) == len(plan.lots) > 2 * count
        for delivery in client.deliveries():
            client.request("POST", f"/deliveries/{delivery.id}/deliver")
        lists = client.suppliers(), client.customers(), client.offers(), client.allocations()
        assert all(map(list, lists))
        assert client.export(job).startswith(b"PK")
        orders = [order for order in client.orders(status="delivered") if order.placement.split]
        print(f"{Client.__module__}: {len(orders)} delivered")


if __name__ == "__main__":
    main(*sys.argv[1:])
