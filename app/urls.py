"""Writes a database's or broker's URL in a form that every library reads alike."""

import re
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

_QUERY = re.compile(r"\?(?=[a-z_]+=)")


def with_credentials_encoded(url: str) -> str:
    """kombu splits a URL at `;`, and SQLAlchemy at its first `@`. A `%` escape stays as it is."""
    scheme, _, rest = url.partition("://")
    head, *query = _QUERY.split(rest, maxsplit=1)
    credentials, at, address = head.rpartition("@")
    if at and "/" not in address and "@" in "".join(query):
        raise ValueError("The URL has a password that needs %-encoding")
    ends_url = ":" not in credentials or not re.search("[:/]", address)
    if scheme.startswith("postgres") and "/" in credentials and ends_url:
        # This `@` is in the database's name.
        credentials, at, host = credentials.partition("/")[0].rpartition("@")
        address = head.removeprefix(credentials + at) if host else address
    encoded = ":".join(quote(part, safe="%") for part in credentials.split(":", 1))
    url = "?".join([f"{scheme}://{encoded}{at}{address}", *query])
    try:
        _ = urlsplit(url).port
    except ValueError:
        # The parser's own message would quote the URL, and so its password.
        raise ValueError("The URL has a bad port, or a password that needs %-encoding") from None
    return url


def with_certificate_check(url: str) -> str:
    """kombu trusts any certificate unless the URL says otherwise."""
    address, _, query = url.partition("?")
    options = dict(parse_qsl(query))
    # Celery's docs write CERT_REQUIRED, which the redis package does not know.
    check = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if check not in ("required", "optional", "none"):
        raise ValueError("ssl_cert_reqs should be required or none")
    defaults = {"ssl_check_hostname": "false" if check == "none" else "true"}
    return f"{address}?{urlencode(defaults | options | {'ssl_cert_reqs': check})}"
