"""Who is calling, and which rows are theirs."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, Table, exists, true

from app.db.tables import lots, transfers
from app.wording import Access
from millpool.domain.errors import ForbiddenError
from millpool.domain.wording import Joint, word
from millpool.messages.keys import Role


@dataclass(frozen=True)
class Caller:
    """The key that makes a request, with its role and its party."""

    key: str
    role: Role
    party: str | None = None

    @property
    def is_operator(self) -> bool:
        return self.role == "operator"

    @property
    def holder(self) -> tuple[Role, str | None]:
        """What all the keys of one party have in common."""
        return self.role, self.party

    @property
    def holding(self) -> dict[str, str | None]:
        """The columns that make a row this party's own, and remove it with the party."""
        links = {
            role: self.party if role == self.role else None for role in ("supplier", "customer")
        }
        return {"holder": f"{self.role}/{self.party or ''}"} | links

    def require(self, *roles: str) -> None:
        """The operator may do everything; anyone else needs one of these roles."""
        if not self.is_operator and self.role not in roles:
            allowed = Joint.OR.joining([word(role) for role in dict.fromkeys(("operator", *roles))])
            raise ForbiddenError(Access.OTHER_ROLE(allowed=allowed, role=word(self.role)))

    def own_rows(self, table: Table) -> ColumnElement[bool]:
        """The condition that every query on a caller's behalf carries."""
        if self.is_operator:
            return true()
        if table.name == f"{self.role}s":
            return table.c.id == self.party
        if self.role == "supplier" and "to" in table.c:
            return (table.c.supplier == self.party) | (table.c.to == self.party)
        if table is transfers:
            # A transfer that runs on without a customer's cancelled lots is no longer its concern.
            is_aboard = (lots.c.status != "cancelled") | (transfers.c.status == "cancelled")
            is_own = (lots.c.customer == self.party, is_aboard)
            carries = exists().where(lots.c.outbound_transfer == transfers.c.id, *is_own)
            return carries | exists().where(lots.c.id == transfers.c.forwards, *is_own)
        self.require(*(role for role in ("supplier", "customer") if role in table.c))
        return table.c[self.role] == self.party


# Acts that no key asked for: the runner's, the sweeper's and the command line's.
SYSTEM = Caller("system", "operator")
