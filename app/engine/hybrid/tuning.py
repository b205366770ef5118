"""The search's parameters. Heats are multiples of the waste per lot, so none depends on prices."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Odds:
    """How often the local search makes each of its choices."""

    # The kind of move. What is left goes to transfers of work between lots.
    change_trip: float = 0.12
    move_trip: float = 0.08
    dissolve_trip: float = 0.02
    change_sequence: float = 0.08
    change_turn: float = 0.02
    focus: float = 0.05  # On a supplier that breaks a rule.
    lot_tax: float = 0.5  # The price of one more lot, in heats.
    # Who takes the work of a transfer, and how much.
    sibling: float = 0.35
    neighbour: float = 0.2
    new_trip: float = 0.3
    move_lot: float = 0.4
    merge_lot: float = 0.15
    exact_volume: float = 0.2
    # How what no longer fits is passed on.
    go_on: float = 0.85
    swap_hours: float = 0.5
    swap_load: float = 0.4
    reseat_load: float = 0.2
    pass_whole_lot: float = 0.25


@dataclass(frozen=True)
class Tuning:
    odds: Odds = Odds()
    use_crossover: bool = True
    use_local_search: bool = True

    # The population. Moves are for each lot of the plan.
    most_population: float = 14
    founder_share: float = 0.25  # Of the budget.
    founder_moves: float = 3000
    founder_heat: float = 2.0
    child_moves: float = 700
    child_low: float = 0.25  # A child's first heat is drawn between this and `child_high`.
    child_high: float = 0.9
    final_heat: float = 0.12
    coolness: float = 0.4  # The warmth of the suppliers that an operator left alone.
    warm_lots: float = 20  # A mutation warms a region of this many lots.
    cross_share: float = 0.4  # The most that a child takes from its father.
    diversity: float = 0.15  # The least distance between members, at first.
    shrink: float = 0.7  # The part of the population that no longer breeds, at last.

    # The weights of the operators.
    cross_suppliers: float = 0.3
    cross_orders: float = 0.3
    ruin_orders: float = 0.15
    ruin_trip: float = 0.15
    reheat: float = 0.1

    # Penalties adapt so that each rule is broken for this part of the time.
    broken_first: float = 0.25
    broken_last: float = 0.05
    rise: float = 0.08
    period: float = 10
    floor_excess: float = 2
    floor_overload: float = 0.25

    # Markets too large to breed whole plans in the time.
    most_lots_bred: float = 160
    least_moves_bred: float = 1_000_000  # For each lot; with this many, any market is bred.
    long_share: float = 0.9
    long_heat: float = 1.5
    long_final: float = 0.1
    region_lots: float = 60
    region_heat: float = 0.5
