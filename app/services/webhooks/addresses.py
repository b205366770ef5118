"""Which network addresses a webhook may be sent to."""

import socket
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address

_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")


def is_public(address: IPv4Address | IPv6Address) -> bool:
    if isinstance(address, IPv4Address):
        return address.is_global and not address.is_multicast
    # An IPv6 address can carry an IPv4 one, and then goes wherever that goes.
    carried = IPv4Address(int(address) % 2**32) if address in _NAT64 else None
    if carried := carried or address.ipv4_mapped or address.sixtofour:
        return is_public(carried)
    return address in _GLOBAL_UNICAST and address.is_global


def is_plainly_private(host: str) -> bool:
    """What can be told from a URL's host alone. Names are judged once they are resolved."""
    host = host.lower().rstrip(".")
    try:
        # Resolvers also read 2130706433, 0x7f.1 and 127.1 as addresses.
        return not is_public(ip_address(host if ":" in host else socket.inet_aton(host)))
    except (OSError, ValueError):
        return host == "localhost" or host.endswith(".localhost")
