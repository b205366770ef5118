"""Random numbers from the workspace's own generator, so that threads never share one."""

import numpy as np

from millpool.engine.kernels.jit.compiling import inlined
from millpool.engine.kernels.workspace import Workspace

# Knuth's 64-bit linear congruential generator. Only its high bits are good, or used.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)


@inlined
def _draw(space: Workspace) -> int:
    state = np.uint64(space.counters.random) * _MULTIPLIER + _INCREMENT
    space.counters.random = np.int64(state)
    return int(np.int64(state >> np.uint64(32)))


@inlined
def below(space: Workspace, limit: int) -> int:
    """A whole number from 0 to limit - 1, for a limit under 2**31."""
    return (_draw(space) * limit) >> 32


@inlined
def uniform(space: Workspace) -> float:
    """A number strictly between 0 and 1."""
    return (_draw(space) + 0.5) * 2.0**-32


@inlined
def chance(space: Workspace, probability: float) -> bool:
    return uniform(space) < probability
