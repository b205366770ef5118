"""The search's parameters. Heats are multiples of the waste per lot, so none depends on prices."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    use_crossover: bool = True
    use_local_search: bool = True
    founder_heat: float = 2.0
    founder_moves: float = 3000
    founder_share: float = 0.25
    final_heat: float = 0.12
    child_low: float = 0.25
    child_high: float = 1.0
    child_moves: float = 700
    most_population: float = 14
    diversity: float = 0.15
    shrink: float = 0.7
    broken_first: float = 0.25
    broken_last: float = 0.05
    rise: float = 0.08
    period: float = 10
    truck_rebate: float = 0.0
    machine_rebate: float = 0.0
    x_suppliers: float = 0.3
    x_orders: float = 0.3
    ruin_orders: float = 0.15
    ruin_trip: float = 0.15
    region_lots: float = 60
    floor_excess: float = 2
    floor_overload: float = 0.25
    long_share: float = 0.85
    long_heat: float = 1.5
    long_final: float = 0.1
    long_below: float = 12_000
    choices: float = 24
