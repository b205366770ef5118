"""A program of a user's: every method of the client, in one round. It runs on any release."""

import sys
from pathlib import Path

from millpool import ApiError, Client, Problem, check_plan, read_document


def main(address, key, path):
    problem = read_document(Problem, Path(path).read_bytes())
    terms = {"start": problem.start, "rules": problem.rules}
    order = problem.orders[0].model_dump(mode="json", exclude={"id"}, exclude_none=True)
    with Client(address, key) as client:
        assert client.submit(path).orders.created == 12
        assert client.estimate(order | terms).feasible
        assert client.estimate(order | terms | {"hours": 900_000}).reason == "not_enough_capacity"
        spare = client.add_order(order | {"resource_type": "none on offer"})
        offer = client.add_offer(
            problem.offers[0].model_dump(mode="json") | {"id": "spare", "hours": 0}
        )
        try:
            client.add_order(order | {"hours": -1})
            raise AssertionError("A negative order was taken.")
        except ApiError as error:
            assert error.faults[0].path == "hours"  # noqa: PT017
        endless = client.allocate(algorithm="iga", max_iterations=10**9, **terms)
        assert client.cancel(endless).status == "cancelled"
        job = client.wait(client.allocate(max_iterations=20, **terms), timeout=300)
        assert client.stop(job).status == "succeeded"
        assert check_plan(client.problem(job), client.plan(job)).valid
        assert client.accept(job, allow_past_start=True).accepted_at
        assert client.export(job).startswith(b"PK")
        for delivery in client.deliveries():
            client.request("POST", f"/deliveries/{delivery.id}/deliver")
        assert {lot.status for lot in client.lots(limit=7)} == {"delivered"}
        assert [(o.id, o.unplaced.reason) for o in client.orders(status="open")] == [
            (spare.id, "no_offer")
        ]
        assert offer.id in [stored.id for stored in client.offers()]
        lists = client.suppliers(), client.customers(), client.allocations()
        assert [len(list(items)) for items in lists] == [8, len(problem.customers), 2]
        print(f"{Client.__module__}: {len(list(client.orders(status='delivered')))} delivered")


if __name__ == "__main__":
    main(*sys.argv[1:])
