"""One thread's local search of its working plan: annealing, repairing and quenching."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from millpool.engine.encoding import Encoding
from millpool.engine.hybrid.individuals import Penalties
from millpool.engine.hybrid.parameters import MoveParameters
from millpool.engine.hybrid.working_plan import WorkingPlan
from millpool.engine.kernels.annealing import anneal
from millpool.engine.kernels.tables import PROBABILITIES
from millpool.engine.shortlist import Shortlist

# Whether a task may go on, given the moves that it has made.
HasTime = Callable[[int], bool]

_STAGES = 5
_REPAIR_SLICE = 1_000


def always(moves: int) -> bool:
    return True


@dataclass
class Pace:
    """How long moves take on this machine and problem. It begins with a light guess."""

    moves: int = 4_000
    seconds: float = 0.002


class Annealer(WorkingPlan):
    """A working plan with its local search, and a random generator of its own."""

    def __init__(
        self, encoding: Encoding, shortlist: Shortlist, can_finish: Callable[[int], bool]
    ) -> None:
        super().__init__(encoding, shortlist, can_finish)
        self.random = np.random.default_rng(0)
        self.pace = Pace()
        self.adopt(MoveParameters())

    def adopt(self, parameters: MoveParameters) -> None:
        self.parameters = parameters
        for name in PROBABILITIES.names or ():
            self.space.probabilities[name] = getattr(parameters, name)

    def begin_task(self, seed: int, parameters: MoveParameters) -> None:
        """Its result then depends on nothing that this thread did before."""
        self.random = np.random.default_rng(seed)
        self.space.counters["random"], self.space.counters["moves_since_best"] = seed, 0
        self.moves = self.space.counters["moves_since_adapting"] = 0
        self.adopt(parameters)

    def anneal(
        self, moves: int, temperature: float, final_temperature: float, stage: float, period: int
    ) -> None:
        """Anneal at a stage from 0 to 1. As it advances, fewer rules may be broken at a time."""
        first, last = self.parameters.broken_first, self.parameters.broken_last
        broken, rise = first + (last - first) * stage, 1 + self.parameters.rise
        fall = rise ** (-broken / (1 - broken))
        self._anneal(moves, temperature, final_temperature, rise, fall, period, False)

    def period(self, moves: int) -> int:
        return self.parameters.period_for(self.lots, moves)

    def cool(self, moves: int, temperature: float, final_temperature: float) -> Penalties:
        """A whole annealing run. Returns the penalties from before the final squeeze."""
        temperatures = np.geomspace(temperature, min(temperature, final_temperature), _STAGES + 1)
        for stage in range(_STAGES):
            step = temperatures[stage], temperatures[stage + 1], stage / (_STAGES - 1)
            self.anneal(moves // _STAGES, *step, self.period(moves))
        penalties = self.penalties()
        self.quench(moves // 12, final_temperature)
        return penalties

    def repair(
        self, moves: int, temperature: float, has_time: HasTime = always, rise: float = 1.2
    ) -> bool:
        """Work on the broken rules alone, at ever higher prices, until they hold."""
        for done in range(0, moves, _REPAIR_SLICE):
            part, period = min(_REPAIR_SLICE, moves - done), 50 + self.lots // 20
            self._anneal(part, temperature, temperature, rise, 1.0, period, True)
            if self.is_valid or self.is_halted or not has_time(self.moves):
                break
        return self.is_valid

    def quench(self, moves: int, temperature: float) -> None:
        if self.repair(2 * moves, temperature):
            self._anneal(
                moves, temperature / 2, temperature / 20, 1.5, 1.0, 1 + 2 * self.lots, False
            )
            self.repair(moves, temperature / 20)

    def _anneal(
        self,
        moves: int,
        temperature: float,
        final: float,
        rise: float,
        fall: float,
        period: int,
        is_repair: bool,
    ) -> None:
        began = time.perf_counter()
        done = anneal(self.space, moves, temperature, final, rise, fall, period, is_repair)
        self.moves += done
        if not is_repair:
            self.pace.moves += done
            self.pace.seconds += time.perf_counter() - began
