"""A program of a user's, of release 0.2.0 or later: quotes, transfers, facts and a replan."""

import json
import sys
from datetime import timedelta
from pathlib import Path

from millpool import Client, check_plan

HOUR = timedelta(hours=1)


def main(address, key, path):
    # Ten years on, so that none of the work has begun by the server's clock.
    market = json.loads(Path(path).read_text().replace('"2027-', '"2037-'))
    with Client(address, key) as client:
        client.submit(market)
        assert len(list(client.supplier_distances())) == len(market["supplier_distances"])
        quote_for_a_step(client, market)
        book(client, start=market["start"])
        assert {advice.offer for advice in client.advice()} == {"dear"}
        report_and_take_back(client)
        replan_what_is_given_back(client, market["start"])
        assert client.close_order(market["orders"][-1]["id"]).status == "cancelled"
        for delivery in client.deliveries():
            client.request("POST", f"/deliveries/{delivery.id}/deliver")
        assert {transfer.status for transfer in client.transfers()} == {"delivered"}
        events = {entry.event for entry in client.history()}
        assert events >= {"booked", "outage", "progress", "delayed", "declined", "delivered"}
        done, ended = (len(list(client.orders(status=s))) for s in ("delivered", "cancelled"))
        print(f"{Client.__module__}: {done} delivered, {ended} cancelled")


def quote_for_a_step(client, market):
    order, saw = market["orders"][0]["id"], market["offers"][0]
    assert client.change_order(order, invite_quotes=True).invite_quotes
    (asked,) = client.requests(order=order, resource_type=saw["resource_type"])
    quote = client.add_quote({"order": order, "step": asked.step, "offer": saw["id"], "hours": 2})
    assert list(client.quotes(order=order)) == [quote]
    client.add_offer(saw | {"id": "dear", "reference": None, "price_per_hour": 9_000})


def book(client, **terms):
    job = client.wait(client.allocate(max_iterations=20, **terms), timeout=300)
    plan = client.plan(job)
    assert check_plan(client.problem(job), plan).valid
    assert not client.accept(job, partial=True).skipped
    return plan


def report_and_take_back(client):
    lot = min(client.lots(), key=lambda lot: lot.start)
    outage = client.report_outage(lot.offer, lot.start, lot.start + HOUR)
    outage = client.change_outage(outage, end=lot.start + 2 * HOUR)
    assert list(client.outages(lot.offer)) == [outage]
    (held_up,) = (own for own in client.lots(offer=lot.offer) if own.id == lot.id)
    assert held_up.expected_finish > lot.finish
    client.delete_outage(outage)
    assert client.report_progress(lot.id, done_pieces=0, at=lot.start).done_pieces == 0
    client.request("DELETE", f"/lots/{lot.id}/progress")
    for name, trips, delay in (
        ("transfers", client.transfers(), client.delay_transfer),
        ("deliveries", client.deliveries(), client.delay_delivery),
    ):
        trip = next(trips)
        assert delay(trip.id, trip.arrival + HOUR).expected_arrival > trip.arrival
        client.request("DELETE", f"/{name}/{trip.id}/delay")


def replan_what_is_given_back(client, start):
    lot = next(client.lots(offer="alder-saw"))
    assert client.decline_lot(lot.id).declined_at
    assert client.order(lot.order).at_risk
    assert book(client, start=start, replan=True).changes
    assert client.order(lot.order).expected_arrival


if __name__ == "__main__":
    main(*sys.argv[1:])
