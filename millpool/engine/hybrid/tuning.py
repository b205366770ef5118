"""The search's parameters, as they suit markets like the paper's. `styles` has the others.

The values were fitted on generated markets, by simultaneous perturbation at equal processor time.
"""

from dataclasses import dataclass

from millpool.engine.hybrid.parameters import ChainParameters, MoveParameters

_FOR_LONG_ANNEALS = MoveParameters()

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


# Where set-ups and dates are tight, lots change places whole, with those that run at their time.
_FOR_WHOLE_LOTS = MoveParameters(
    change_trip=0.05,
    move_trip=0.06,
    change_sequence=0.07,
    change_turn=0.03,
    by_rank=0.95,
    lot_penalty=4,
    sibling=0.4,
    new_trip=0.75,
    move_lot=0.97,
    merge_lot=0.5,
    priced_route=0.2,
    priced_ejection=0.8,
    attraction=0.15,
    hold_up=0.2,
    go_on=0.97,
    swap_hours=0.92,
    pass_whole_lot=0.92,
    eject_anyway=0.35,
    eject_neighbour=0.7,
    broken_first=0.3,
    broken_last=0.005,
    rise=0.24,
    period=3,
    most_adaptations=1e9,
    floor_excess=3,
    floor_overload=0.4,
)


_FOR_COST = ChainParameters()
# Lateness has no dual, so all of its price is margin.
_FOR_COST_BY_DATES = ChainParameters(
    child_temperature=0.5, first_margin=3, least_margin=1.5, period=20
)
_FOR_FITTING = ChainParameters(
    temperature=0.15,
    child_temperature=0.1,
    final_temperature=0.05,
    most_reduced_cost=1e9,
    focus=0.6,
    first_margin=1,
    least_margin=1,
    period=40,
)


@dataclass(frozen=True)
class Tuning:
    annealing: MoveParameters = _FOR_LONG_ANNEALS
    breeding: MoveParameters = _FOR_CHILDREN
    whole_lots: MoveParameters = _FOR_WHOLE_LOTS
    assigning: ChainParameters = _FOR_COST
    timed_assigning: ChainParameters = _FOR_COST_BY_DATES
    fitting: ChainParameters = _FOR_FITTING
    # Switches for the ablation benchmark.
    use_crossover: bool = True
    use_population: bool = True
    use_local_search: bool = True

    # The first and last temperature of a long anneal.
    long_temperature: float = 0.58
    long_final_temperature: float = 0.1

    # The population. Moves are for each lot of the plan.
    epoch_moves: float = 200  # Times the fourth power of the lots.
    least_population: float = 2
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

    # The population of a simpler model: of assignments, or of a job shop's schedules.
    model_population: int = 12
    model_diversity: float = 0.5  # Of the distance between two founders.
    model_shrink: float = 0.7

    # Markets too large to breed whole plans in the time.
    most_lots_bred: float = 160
    least_moves_bred: float = 1_000_000  # For each lot; with this many, any market is bred.
    most_lots_undivided: float = 0  # Up to here, each thread anneals the whole plan.
    slice_moves: float = 100  # For each lot, in one generation of the long anneal.
    long_share: float = 0.87
    region_lots: float = 60
    region_moves: float = 700
    region_temperature: float = 0.35
