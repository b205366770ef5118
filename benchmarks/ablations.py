"""`hybrid` with one part taken out. The part is patched away, so the engine needs no switch."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch


def _nothing(original: Any) -> Callable[..., None]:
    return lambda *arguments, **keywords: None


def _with(**changes: Any) -> Callable[[Any], Any]:
    """For a function that gives the search its parameters."""
    return lambda original: lambda space: replace(original(space), **changes)


# For each variant, names in the engine, each with what makes a stand-in of the original.
ABLATIONS: dict[str, dict[str, Callable[[Any], Any]]] = {
    "no crossover": {
        "hybrid.improvement.evolution._PROBABILITY_OF_CROSSOVER": lambda _: 0,
        "hybrid.assignment.model.Assignment.crossed": lambda _: lambda _, mother, *rest: mother,
        "hybrid.presets.suited_to": _with(most_lots_undivided=10**9),
    },
    "no population": {
        "hybrid.assignment.breeding._POPULATION": lambda _: 1,
        "hybrid.presets.suited_to": _with(least_population=1, most_population=1),
    },
    "no local search": {"hybrid.annealer.Annealer.anneal": _nothing},
    "no priced moves": {
        "hybrid.annealer.Annealer.adopt": lambda adopt: (
            lambda annealer, moves: adopt(annealer, replace(moves, priced_route=0))
        )
    },
    "no assignment": {
        "hybrid.assignment.filling.fill_machines": _nothing,
        "hybrid.assignment.cheapening.reassign": _nothing,
    },
    "one thread": {"solving.usable_cores": lambda _: lambda: 1},
}


@contextmanager
def ablated(variant: str) -> Iterator[None]:
    """Any other solver's name changes nothing."""
    with ExitStack() as patches:
        for name, stand_in in ABLATIONS.get(variant, {}).items():
            target = f"millpool.engine.{name}"
            patches.enter_context(patch(target, stand_in(resolve_name(target))))
        yield
