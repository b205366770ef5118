"""Why no offer may do a step, and which missing field keeps some from it."""

from millpool.domain.model.operations import Operation
from millpool.domain.rules.processing import Objection
from millpool.domain.rules.supply import Supply
from millpool.domain.wording import Joint, Message, Unplaced, clauses

_MISSING: dict[Objection, Unplaced] = {
    "no_quantity": Unplaced.NO_QUANTITY,
    "no_weight": Unplaced.NO_WEIGHT,
}


def lack_of_offers(supply: Supply, operation: Operation) -> Message | None:
    kind = operation.resource_type
    machines = [machine for own in supply.offering(operation).values() for machine in own]
    if not machines:
        return Unplaced.NO_OFFER(type=kind)
    objections = [machine.objections(operation) for machine in machines]
    if not (capable := [own for own in objections if "lacks_capability" not in own]):
        held = {key for machine in machines for key in supply.market.capabilities(machine.offer)}
        unknown = [name for key, name in operation.requires.items() if key not in held]
        wanted = [Joint.QUOTED(text=name) for name in unknown or operation.requires.values()]
        return Unplaced.NO_CAPABLE_OFFER(type=kind, wanted=Joint.AND.joining(wanted))
    if not (eligible := [own for own in capable if "not_quoted" not in own]):
        return Unplaced.NO_QUOTE(type=kind)
    if all("excluded" in own for own in eligible):
        is_all = len(eligible) == len(machines)
        return (Unplaced.ALL_EXCLUDED if is_all else Unplaced.SUITABLE_EXCLUDED)(type=kind)
    if not all(objections):
        return None
    is_timeless = any("no_time" in own and "excluded" not in own for own in eligible)
    return clauses(*[Unplaced.NO_TIME(type=kind)] * is_timeless, *missing_fields(supply, operation))


def missing_fields(supply: Supply, operation: Operation) -> list[Message]:
    """What the order would have to state for the offers that nothing else keeps from the step."""
    machines = (machine for own in supply.offering(operation).values() for machine in own)
    objections = (set(machine.objections(operation)) for machine in machines)
    found = {objection for own in objections if own <= _MISSING.keys() for objection in own}
    kind = operation.resource_type
    return [wording(type=kind) for objection, wording in _MISSING.items() if objection in found]
