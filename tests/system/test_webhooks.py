import base64
import hmac
import json
import signal

from tests.support.problems import at, market
from tests.support.receivers import receiver
from tests.support.servers import wait_for


def is_signed(secret, headers, body):
    """The Standard Webhooks signature, worked out apart from the library that makes it."""
    signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
    digest = hmac.digest(base64.b64decode(secret.removeprefix("whsec_")), signed, "sha256")
    return headers["webhook-signature"] == f"v1,{base64.b64encode(digest).decode()}"


def test_events_are_signed_carry_only_ids_follow_no_redirect_and_are_retried(deploy, database_url):
    calls = []

    def redirect_at_first(request, body):
        calls.append((request.path, request.headers, body))
        return (307, {"Location": "/elsewhere"}, b"") if len(calls) == 1 else (204, {}, b"")

    api = deploy(database_url=database_url, allow_private_webhooks=True).serve().api
    with receiver(redirect_at_first) as address:
        hook = api.post("/webhooks", {"url": f"{address}/hook"})
        api.post("/webhooks", {"url": f"{address}/failures", "events": ["allocation.failed"]})
        api.post("/imports", market())
        job = api.allocate(start=at(0), accept=True)

        def delivered():
            found = api.items(f"/webhooks/{hook['id']}/messages", limit=1)
            return all(message["status"] == "delivered" for message in found) and found

        messages = wait_for(delivered, "both messages")
    assert [(m["event"], m["attempts"]) for m in messages] == [
        ("allocation.succeeded", 2),
        ("allocation.accepted", 1),
    ]
    assert [path for path, _, _ in calls] == ["/hook"] * 3
    assert [headers["webhook-id"] for _, headers, _ in calls].count(messages[0]["id"]) == 2
    for _, headers, body in calls:
        assert is_signed(hook["secret"], headers, body)
        assert json.loads(body)["data"] == {"allocation": job}
    assert "secret" not in api.get(f"/webhooks/{hook['id']}")


def test_the_outbox_outlives_a_restart_and_the_address_rule_holds_when_sending(deploy):
    calls = []
    deployment = deploy(allow_private_webhooks=True)
    with receiver(lambda request, body: (calls.append(body), (200, {}, b""))[1]) as address:
        server = deployment.serve()
        server.api.post("/webhooks", {"id": "own", "url": address})
        server.end(signal.SIGTERM)
        deployment.settings["allow_private_webhooks"] = False
        server = deployment.serve()
        server.api.post(f"/allocations/{server.api.post('/allocations')['id']}/stop")

        def errors():
            return [
                m["last_error"] for m in server.api.items("/webhooks/own/messages") if m["attempts"]
            ]

        assert "private" in wait_for(errors, "an attempt")[0]
        server.end(signal.SIGTERM)
        assert calls == []
        deployment.settings["allow_private_webhooks"] = True
        deployment.serve()
        assert b"allocation.succeeded" in wait_for(lambda: calls, "the message")[0]
