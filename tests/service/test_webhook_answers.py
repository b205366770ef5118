"""What a receiver's answer, and its certificate, mean for the messages that wait for it."""

from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
import trustme

from tests.support.receivers import receiver
from tests.support.servers import wait_for
from workers.webhook_sender import WebhookSender


@pytest.fixture
def settings():
    return {"allow_private_webhooks": True}


def end_a_job(api):
    api.post(f"/allocations/{api.post('/allocations')['id']}/cancel")


def sent(api, service, address, jobs=2):
    """Register a webhook, give it messages, send what is due, and return the messages."""
    hook = api.post("/webhooks", {"url": address})["id"]
    for _ in range(jobs):
        end_a_job(api)
    sender = WebhookSender(service)
    sender.send_due()
    wait_for(lambda: not sender.busy_webhooks(), "the sending to end")
    return api.items(f"/webhooks/{hook}/messages")


def test_410_disables_the_webhook_and_drops_its_messages(api, service):
    with receiver(lambda *_: (410, {}, b"")) as address:
        messages = sent(api, service, address)
    assert [(m["status"], m["attempts"]) for m in messages] == [("failed", 1), ("failed", 0)]
    (hook,) = api.items("/webhooks")
    assert hook["disabled_at"]
    end_a_job(api)
    assert len(api.items(f"/webhooks/{hook['id']}/messages")) == 2


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        (lambda: "7200", 2),
        (lambda: format_datetime(datetime.now(UTC) + timedelta(hours=3), usegmt=True), 3),
        (lambda: "9" * 400, 24),
    ],
    ids=["seconds", "a date", "for ever"],
)
def test_retry_after_holds_back_all_of_a_webhooks_messages(api, service, header, hours):
    with receiver(lambda *_: (429, {"Retry-After": header()}, b"")) as address:
        first, second = sent(api, service, address)
    wait = datetime.fromisoformat(first["next_attempt_at"]) - datetime.now(UTC)
    assert round(wait / timedelta(hours=1)) == hours
    assert (first["attempts"], second["attempts"]) == (1, 0)


@pytest.mark.parametrize("header", ["soon", "-5", "Mon, 01 Jan 2001 00:00:00 GMT"])
def test_a_retry_after_that_asks_for_nothing_is_passed_over(api, service, header):
    with receiver(lambda *_: (503, {"Retry-After": header}, b"")) as address:
        assert [m["last_error"] for m in sent(api, service, address)] == 2 * ["HTTP 503"]


def test_a_private_authority_is_trusted_only_once_it_is_named(api, service, tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(ca_file := tmp_path / "ca.pem")
    with receiver(lambda *_: (204, {}, b""), authority.issue_cert("127.0.0.1")) as address:
        assert "CERTIFICATE_VERIFY_FAILED" in sent(api, service, address, 1)[0]["last_error"]
        service.settings = service.settings.model_copy(update={"webhook_ca_file": ca_file})
        assert sent(api, service, address, 1)[0]["status"] == "delivered"
