"""The parameters of the search. Temperatures count in gaps per lot, so none depends on prices.

The defaults suit markets like the paper's, and `presets` has the others. All were fitted on
generated markets, by simultaneous perturbation at equal processor time.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class MoveParameters:
    """How often the local search draws each move, and how its penalties adapt."""

    # The probabilities of each kind of move. What is left relocates work between lots.
    change_trip: float = 0.08
    move_trip: float = 0.13
    dissolve_trip: float = 0.016
    change_sequence: float = 0.05
    change_turn: float = 0.02
    change_carrier: float = 0.05  # It comes first, and only where there are carriers.
    by_rank: float = 0.2  # A lot joins its queue by due date, and not at random.
    focus: float = 0.5  # On a supplier that breaks a rule.
    lot_penalty: float = 1.3  # The price of one more lot, in temperatures.
    # The probabilities of who takes relocated work, and how much.
    sibling: float = 0.35
    new_trip: float = 0.3
    move_lot: float = 0.38
    merge_lot: float = 0.03
    exact_volume: float = 0.3
    # Where machines wait for material, and orders have several steps.
    shift: float = 0.2
    rebatch: float = 0.04
    join_trip: float = 0.8
    # A whole order's other ways are priced first.
    priced_route: float = 0.0
    priced_dissolving: float = 0.15
    priced_ejection: float = 0.3
    attraction: float = 0.2  # It opens a trip at a loss, in the hope that others will join.
    gather: float = 0.03  # Where there are carriers, an order in batches is made whole first.
    blink: float = 0.3  # A free seat is overlooked.
    hold_up: float = 0.12  # The most that it delays a trip, as a part of its own time.
    # The probabilities of how what no longer fits is passed on.
    go_on: float = 0.73
    swap_hours: float = 0.54
    swap_load: float = 0.54
    pass_whole_lot: float = 0.065
    eject_anyway: float = 0.0  # From a machine that has the hours, but perhaps not in time.
    eject_neighbour: float = 0.0
    # Penalties adapt so that each rule is broken for this part of the time.
    broken_first: float = 0.08
    broken_last: float = 0.009
    rise: float = 0.12
    period: float = 16  # Moves for each lot between two adaptations.
    most_adaptations: float = 2_000  # In one anneal.
    # The least penalties, in gaps per lot for a usual lot's hours or a truck's room.
    least_excess: float = 2.5
    least_late: float = 1.0
    least_overload: float = 0.27

    def period_for(self, lots: int, moves: float) -> int:
        """How many of an anneal's moves pass between two adaptations of the penalties."""
        return int(max(self.period * lots, moves / self.most_adaptations, 1))


@dataclass(frozen=True)
class Parameters:
    """All that differs between kinds of market."""

    moves: MoveParameters = MoveParameters()
    # The first and last temperature of a long anneal, the last of a child, the first of a polish.
    temperature: float = 0.58
    final_temperature: float = 0.1
    child_final_temperature: float = 0.28
    polishing_temperature: float = 0.1
    least_population: int = 2
    most_population: int = 16
    # A larger plan is bred only where the budget has so many moves for each lot.
    most_lots_bred: int = 160
    least_moves_bred: float = 1_000_000
    # Up to here, each thread of a long anneal takes the whole plan and not a region.
    most_lots_undivided: int = 0
