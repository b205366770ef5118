"""Runs tasks side by side, each on a workspace and a seed of its own."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue
from typing import TypeVar

import numpy as np

from millpool.engine.budget import Run
from millpool.engine.hybrid.annealer import Annealer
from millpool.engine.hybrid.parameters import MoveParameters

Result = TypeVar("Result")

MOVES_PER_ITERATION = 10_000
# A run that is paced by iterations must not depend on the machine, so it has this width.
_FIXED_WIDTH = 4


class ThreadPool:
    """The threads of a search, which counts the moves that their tasks make."""

    def __init__(
        self,
        annealers: Sequence[Annealer],
        run: Run,
        random: np.random.Generator,
        moves: MoveParameters,
    ) -> None:
        self.width = _FIXED_WIDTH if run.most_iterations else len(annealers)
        self.moves = moves  # What each task begins with. It changes only while none is running.
        self._run = run
        self._random = random
        self._paces = [annealer.pace for annealer in annealers]
        self._executor = ThreadPoolExecutor(len(annealers), "millpool-search")
        self._idle: SimpleQueue[Annealer] = SimpleQueue()
        for annealer in annealers:
            self._idle.put(annealer)

    def start(
        self, tasks: Sequence[Callable[[Annealer], Result]]
    ) -> list[Future[tuple[Result, int]]]:
        seeds = self._random.integers(2**63, size=len(tasks)).tolist()
        return [
            self._executor.submit(self._perform, *pair) for pair in zip(tasks, seeds, strict=True)
        ]

    def finish(self, started: Sequence[Future[tuple[Result, int]]]) -> Iterator[Result]:
        """Each result as soon as it and those before it are ready, so that progress shows."""
        for future in started:
            result, moves = future.result()
            self._run.iterations += moves / MOVES_PER_ITERATION
            yield result

    def map(self, tasks: Sequence[Callable[[Annealer], Result]]) -> list[Result]:
        return list(self.finish(self.start(tasks)))

    def one(self, task: Callable[[Annealer], Result]) -> Result:
        return self.map([task])[0]

    def _perform(self, task: Callable[[Annealer], Result], seed: int) -> tuple[Result, int]:
        annealer = self._idle.get()
        try:
            annealer.begin_task(seed, self.moves)
            # Every task counts for something, so that a limit on iterations always ends a run.
            return task(annealer), annealer.moves + 500
        finally:
            self._idle.put(annealer)

    @property
    def moves_done(self) -> float:
        return self._run.iterations * MOVES_PER_ITERATION

    @property
    def moves_left(self) -> float:
        if self._run.most_iterations:
            return max(0.0, self._run.most_iterations * MOVES_PER_ITERATION - self.moves_done)
        speed = sum(pace.moves for pace in self._paces) / sum(pace.seconds for pace in self._paces)
        return max(0.0, self._run.seconds_left) * len(self._paces) * speed

    def close(self) -> None:
        self._executor.shutdown()
