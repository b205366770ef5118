from app.services.ledger import risks
from tests.support.lathes import book_the_lathe, down, replan, set_clock
from tests.support.problems import at


def test_each_party_reads_the_history_of_its_own_work_alone(api):
    book_the_lathe(api)
    down(api, 10, 500)
    replan(api, 10)
    told = api.for_party("customer", "C").items("/history", subject="B")
    assert [(entry["event"], entry["after"] and entry["after"]["price"]) for entry in told] == [
        ("booked", "4060.00"),
        ("forecast", "4060.00"),
        ("at_risk", None),
        ("changed", "4720.00"),
    ]
    assert (told[1]["detail"], told[1]["after"]["expected_arrival"]) == (
        "A machine is down.",
        at(531),
    )
    first, second = (api.for_party("supplier", name).items("/history") for name in "ST")
    assert [entry["event"] for entry in first] == ["booked", "outage", "changed"]
    assert {entry["supplier"] for entry in second} == {"T"}
    assert "3600" not in str(first)
    assert "1000" not in str(second)


def test_webhooks_announce_a_risk_once_and_each_change(api, service):
    events = ["order.at_risk", "order.changed"]
    api.post("/webhooks", {"id": "hook", "url": "https://erp.example.com/", "events": events})
    book_the_lathe(api)
    down(api, 10, 500)
    down(api, 500, 600)
    replan(api, 10)
    set_clock(service, 73)
    for _ in range(2):
        with service.writing() as tx:
            risks.announce_overdue(tx)
    sent = [
        (message["event"], message["order"]) for message in api.items("/webhooks/hook/messages")
    ]
    assert sent == [("order.at_risk", "B"), ("order.changed", "B"), ("order.at_risk", "B")]
