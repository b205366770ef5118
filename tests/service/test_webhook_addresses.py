"""The address rule. Nothing here connects to anything, or looks a name up."""

import pytest

from millpool import MillpoolError
from workers.webhook_sender import permitted

PRIVATE = (
    "127.0.0.1 10.1.2.3 172.16.0.1 192.168.1.1 169.254.0.1 100.64.0.1 0.0.0.0 224.0.0.1 ::1 ::"
)
PRIVATE += " fe80::1 fd00::1 ff0e::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1:: ::a00:1"
PUBLIC = ["93.184.215.14", "2606:2800:21f:cb07::1", "::ffff:93.184.215.14"]


@pytest.mark.parametrize("address", PRIVATE.split())
def test_one_private_address_among_a_names_is_refused_unless_the_setting_allows_it(address):
    assert permitted(PUBLIC, allow_private=False) == PUBLIC
    with pytest.raises(MillpoolError, match="MILLPOOL_ALLOW_PRIVATE_WEBHOOKS"):
        permitted([*PUBLIC, address], allow_private=False)
    assert permitted([address], allow_private=True) == [address]


def test_a_url_that_is_plainly_private_or_no_url_is_refused_when_it_is_registered(api):
    for host in (
        "localhost",
        "a.localhost.",
        "127.1",
        "2130706433",
        "0x7f.1",
        "[::1]",
        "10.0.0.1:8",
    ):
        error = api.post("/webhooks", {"url": f"http://{host}/hook"}, status=422)
        assert error["errors"][0]["code"] == "private_address", host
    for url in ("ftp://example.com", "example.com", "https://a:b@example.com", "http://a:99999"):
        api.post("/webhooks", {"url": url}, status=422)
    assert api.items("/webhooks") == []
