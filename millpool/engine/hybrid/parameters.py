"""How the local searches behave. Temperatures count in gaps per lot, so none depends on prices."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MoveParameters:
    """How the local search behaves. The defaults suit a long anneal, such as an initial plan's."""

    # The probabilities of each kind of move. What is left relocates work between lots.
    change_trip: float = 0.08
    move_trip: float = 0.13
    dissolve_trip: float = 0.016
    change_sequence: float = 0.05
    change_turn: float = 0.02
    by_rank: float = 0.2  # A lot joins its queue by due date, and not at random.
    focus: float = 0.5  # On a supplier that breaks a rule.
    cascade: float = 0.01  # From an overbooked machine.
    lot_penalty: float = 1.3  # The price of one more lot, in temperatures.
    # The probabilities of who takes relocated work, and how much.
    roomy_offer: float = 0.03  # From an overbooked machine.
    sibling: float = 0.35
    neighbour: float = 0.13
    new_trip: float = 0.3
    move_lot: float = 0.38
    merge_lot: float = 0.03
    exact_volume: float = 0.3
    move_run: float = 0.15  # Of a lot that continues a run: the whole run goes.
    # Where machines wait for material, and orders have several steps.
    shift: float = 0.2
    rebatch: float = 0.04
    join_trip: float = 0.8
    # A whole order's other ways are priced first.
    priced_route: float = 0.0
    priced_dissolving: float = 0.15
    priced_ejection: float = 0.3
    attraction: float = 0.2  # It opens a trip at a loss, in the hope that others will join.
    blink: float = 0.3  # A free seat is overlooked.
    hold_up: float = 0.12  # The most that it delays a trip, as a part of its own time.
    # The probabilities of how what no longer fits is passed on.
    go_on: float = 0.73
    swap_hours: float = 0.54
    swap_load: float = 0.54
    reseat_load: float = 0.25
    pass_whole_lot: float = 0.065
    eject_anyway: float = 0.0  # From a machine that has the hours, but perhaps not in time.
    eject_neighbour: float = 0.0
    # Penalties adapt so that each rule is broken for this part of the time.
    broken_first: float = 0.08
    broken_last: float = 0.009
    rise: float = 0.12
    period: float = 16  # Moves for each lot between two adaptations.
    most_adaptations: float = 2_000  # In one anneal.
    floor_excess: float = 2.5
    floor_late: float = 1.0
    floor_overload: float = 0.27

    def period_for(self, lots: int, moves: float) -> int:
        """How many of an anneal's moves pass between two adaptations of the penalties."""
        return int(max(self.period * lots, moves / self.most_adaptations, 1))


@dataclass(frozen=True)
class ChainParameters:
    """How an assignment is annealed. The defaults suit its cost. Amounts are for each job."""

    chains: float = 4_000
    temperature: float = 1.0
    child_temperature: float = 0.35
    final_temperature: float = 0.2
    most_reduced_cost: float = 20  # Of an option that is drawn.
    focus: float = 0.2  # On a machine that breaks a rule, or else on the jobs left out.
    # A step too many costs its dual and a margin, which adapts as the plan's penalties do.
    first_margin: float = 0.5
    least_margin: float = 0.05
    broken: float = 0.15
    rise: float = 0.1
    period: float = 8
