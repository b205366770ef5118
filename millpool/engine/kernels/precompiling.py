"""Compiles the kernels, or loads them from the cache, before any clock starts."""

import logging
import threading
import time
from functools import cache
from typing import Any

import numpy as np
from numba import typeof

from millpool.engine.kernels import annealing, paper, tables
from millpool.engine.kernels.assignment import annealing as assignment
from millpool.engine.kernels.assignment.board import OPTION, Board
from millpool.engine.kernels.assignment.options import describe_options
from millpool.engine.kernels.bounds import pricing, subproblems
from millpool.engine.kernels.insertion import orders
from millpool.engine.kernels.jit.cache import verified_cache
from millpool.engine.kernels.jit.compiling import cache_folder
from millpool.engine.kernels.state import genomes
from millpool.engine.kernels.workspace import Workspace

_log = logging.getLogger("millpool.engine")
_lock = threading.Lock()


def warm_up() -> None:
    with _lock:
        _warm_up_once()


@cache
def _warm_up_once() -> None:
    began = time.monotonic()
    with verified_cache(cache_folder()) as is_whole:
        if not is_whole:
            _log.warning(
                "Compiling the search kernels. This happens once and takes about a minute."
            )
        _compile()
    if not is_whole:
        seconds = time.monotonic() - began
        _log.warning("The kernels are ready after %.0f s, in %s.", seconds, cache_folder())


def _compile() -> None:
    def array(kind: object, dimensions: int = 1) -> object:
        return typeof(np.zeros((1,) * dimensions, kind))  # type: ignore[call-overload]

    space, whole, real, flag = Workspace.numba_type, typeof(0), typeof(0.0), typeof(True)
    indexes, grid = array(np.int64), array(np.int64, 2)
    paths = tables.RANGE, tables.STOP, tables.TOLL, tables.RIDER
    signatures: tuple[tuple[Any, tuple[object, ...]], ...] = (
        (annealing.anneal, (space, whole, real, real, real, real, whole, flag)),
        (orders.remove_and_insert, (space, indexes, indexes, flag)),
        (genomes.load, (space, array(tables.GENE), flag)),
        (genomes.save, (space,)),
        (pricing.price_pairs, (space, indexes, array(tables.PAIR, 2), indexes, flag, real)),
        (pricing.price_rides, (space, array(tables.RIDE))),
        (pricing.work_by_due_dates, (space, array(float))),
        (pricing.steps_by_moments, (space, indexes, array(float, 2))),
        (subproblems.price_paths, (space, indexes, *map(array, paths), indexes)),
        (subproblems.price_whole_units, (space, whole, array(tables.PAIR), array(float, 2))),
        (describe_options, (space, indexes, indexes, array(OPTION, 2))),
        (assignment.anneal, (space, Board.numba_type, whole, real, real)),
        (paper.adjust, (space, array(np.int16, 3), indexes, grid, whole)),
        (paper.express, (space, array(np.int16, 2), indexes, grid, whole, indexes)),
        (paper.find_unlawful, (space, indexes, array(bool))),
        (paper.mark_crowded, (array(np.int16, 2), array(float), real, array(bool))),
    )
    for kernel, arguments in signatures:
        kernel.compile(arguments)
        # A call with other types is then an error, and never a compile while the clock runs.
        kernel.disable_compile()
