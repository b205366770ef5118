"""The search's parameters. Temperatures count in gaps per lot, so none depends on prices.

The values were fitted on generated markets, by simultaneous perturbation at equal processor time.
"""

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
    # The probabilities of how what no longer fits is passed on.
    go_on: float = 0.73
    swap_hours: float = 0.54
    swap_load: float = 0.54
    reseat_load: float = 0.25
    pass_whole_lot: float = 0.065
    # Penalties adapt so that each rule is broken for this part of the time.
    broken_first: float = 0.08
    broken_last: float = 0.009
    rise: float = 0.12
    period: float = 16  # Moves for each lot between two adaptations.
    floor_excess: float = 2.5
    floor_overload: float = 0.27


# A child starts from its parents' trucks, so it keeps to them: overloads are dear, new trips rare.
_FOR_CHILDREN = MoveParameters(
    change_trip=0.14,
    move_trip=0.037,
    dissolve_trip=0.012,
    change_sequence=0.02,
    focus=0.3,
    lot_penalty=0.45,
    sibling=0.68,
    neighbour=0.055,
    new_trip=0.085,
    move_lot=0.92,
    merge_lot=0.035,
    exact_volume=0.13,
    go_on=0.91,
    swap_hours=0.55,
    swap_load=0.81,
    reseat_load=0.13,
    pass_whole_lot=0.08,
    broken_first=0.09,
    broken_last=0.06,
    rise=0.1,
    period=14,
    floor_excess=1.4,
    floor_overload=0.9,
)


@dataclass(frozen=True)
class Tuning:
    annealing: MoveParameters = MoveParameters()
    breeding: MoveParameters = _FOR_CHILDREN
    # Switches for the ablation benchmark.
    use_crossover: bool = True
    use_population: bool = True
    use_local_search: bool = True

    # The first and last temperature of a long anneal.
    long_temperature: float = 0.58
    long_final_temperature: float = 0.1

    # The population. Moves are for each lot of the plan.
    epoch_moves: float = 200  # Times the fourth power of the lots.
    most_population: float = 16
    initial_share: float = 0.55  # Of the budget.
    initial_moves: float = 11  # Times the cube of the lots.
    # A small initial plan gains nothing by cooling: it keeps one temperature, and a child's moves.
    most_lots_uncooled: float = 65
    constant_temperature: float = 0.25
    child_moves: float = 780
    # A child is dropped after a trial if it is still this many gaps per lot, for each root of
    # its lots, above the population. Trials are parts of `child_moves`.
    first_trial: float = 0.02
    first_leeway: float = 1.1
    second_trial: float = 0.17
    second_leeway: float = 0.62
    child_low: float = 0.07  # A child's first temperature lies between this and `child_high`.
    child_high: float = 0.48
    final_temperature: float = 0.28
    rest_intensity: float = 0.38  # Of the suppliers that an operator left alone.
    intense_lots: float = 22  # After a mutation this many lots get the full temperature.
    cross_share: float = 0.65  # The most that a child takes from its father.
    most_ruined: float = 6
    diversity: float = 0.27  # The least distance between members, at first.
    shrink: float = 0.9  # The part of the population that no longer breeds, at last.

    # The weights of the operators.
    cross_suppliers: float = 0.11
    cross_orders: float = 1.45
    ruin_orders: float = 1.5
    ruin_trip: float = 0.11
    reheat: float = 0.28

    # Markets too large to breed whole plans in the time.
    most_lots_bred: float = 160
    least_moves_bred: float = 1_000_000  # For each lot; with this many, any market is bred.
    long_share: float = 0.87
    region_lots: float = 60
    region_moves: float = 700
    region_temperature: float = 0.35
