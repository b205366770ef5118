"""The suppliers and customers that a sheet may name, and their time zones."""

from datetime import tzinfo
from zoneinfo import ZoneInfo

from millpool.domain.model.values import is_time_zone, resource_key


class Directory:
    """The parties that a sheet may name, by id, name or address, with their time zones."""

    def __init__(self, zone: tzinfo, own: str | None = None) -> None:
        """`own` is the party whose rows these are where they name none."""
        self.default_zone, self.own = zone, own
        self._zones: dict[tuple[str, str | None], tzinfo | None] = {}
        self._called: dict[tuple[str, str], set[str]] = {}
        self._at: dict[str, dict[str, None]] = {}

    def add(
        self,
        role: str,
        id: str,
        name: str | None,
        time_zone: str | None,
        address: str | None = None,
    ) -> None:
        stated = ZoneInfo(str(time_zone)) if is_time_zone(time_zone) else None
        self._zones[role, id] = stated or self._zones.get((role, id))
        for text in filter(None, (id, name)):
            self._called.setdefault((role, resource_key(text)), set()).add(id)

        for place in {address, address.partition(",")[0]} if address else ():
            self._at.setdefault(resource_key(place), {})[id] = None

    def at(self, place: str) -> list[str]:
        """The parties whose address is this, or begins with it."""
        return list(self._at.get(resource_key(place), ()))

    def id_of(self, role: str, text: str) -> str:
        """An id as it stands; or else the one party with this id or name, in any letter case."""
        ids = self._called.get((role, resource_key(text)), set())
        return next(iter(ids)) if len(ids) == 1 and (role, text) not in self._zones else text

    def knows(self, role: str, text: str) -> bool:
        return (role, resource_key(text)) in self._called

    def zone_of(self, role: str, text: str | None) -> tzinfo:
        own = self._zones.get((role, self.id_of(role, text) if text else self.own))
        return own or self.default_zone

    def has_zone(self, role: str, id: str | None) -> bool:
        return self._zones.get((role, id)) is not None
