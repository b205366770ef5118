"""Who is calling, and which rows are theirs."""

from dataclasses import dataclass

from sqlalchemy import ColumnElement, Table, true

from millpool.domain.errors import ForbiddenError
from millpool.messages.keys import Role


@dataclass(frozen=True)
class Caller:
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

    def require(self, *roles: str) -> None:
        """The operator may do everything; anyone else needs one of these roles."""
        if not self.is_operator and self.role not in roles:
            allowed = " or ".join(dict.fromkeys(("operator", *roles)))
            raise ForbiddenError(f"This needs a key with the role {allowed}, not {self.role}.")

    def own_rows(self, table: Table) -> ColumnElement[bool]:
        """The condition that every query on a caller's behalf carries."""
        if self.is_operator:
            return true()
        if table.name == f"{self.role}s":
            return table.c.id == self.party
        self.require(*(role for role in ("supplier", "customer") if role in table.c))
        return table.c[self.role] == self.party


# Acts that no key asked for: the runner's, the sweeper's and the command line's.
SYSTEM = Caller("system", "operator")
