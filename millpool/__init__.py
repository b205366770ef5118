"""Millpool's public Python names. Everything under `app` and `workers` is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from app.domain.checker import Verdict, Violation, check_plan
from app.domain.documents import read_document
from app.domain.errors import Fault, InvalidInputError, MillpoolError
from app.domain.options import GeneticParameters, SolveOptions
from app.domain.plan import Plan, StatedPlan
from app.domain.problem import Problem, Rules
from app.domain.records import Customer, Distance, Offer, Order, Supplier

if TYPE_CHECKING:
    from app.engine.run import Progress
    from app.engine.solving import solve

__all__ = [
    "Customer",
    "Distance",
    "Fault",
    "GeneticParameters",
    "InvalidInputError",
    "MillpoolError",
    "Offer",
    "Order",
    "Plan",
    "Problem",
    "Progress",
    "Rules",
    "SolveOptions",
    "StatedPlan",
    "Supplier",
    "Verdict",
    "Violation",
    "check_plan",
    "read_document",
    "solve",
]

# Imported on first use, so that a program that does not solve never loads numba.
_LAZY = {"Progress": "app.engine.run", "solve": "app.engine.solving"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'millpool' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
