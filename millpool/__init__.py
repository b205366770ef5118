"""Millpool's public Python names. Everything under `app` and `workers` is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from millpool.domain.checker import Verdict, Violation, check_plan
from millpool.domain.documents import read_document
from millpool.domain.errors import Fault, InvalidInputError, MillpoolError
from millpool.domain.options import GeneticParameters, SolveOptions
from millpool.domain.plan import Plan, StatedPlan
from millpool.domain.problem import Problem, Rules
from millpool.domain.records import Customer, Distance, Offer, Order, Supplier

if TYPE_CHECKING:
    from app.services.allocations import Allocation
    from app.services.estimates import Estimate
    from app.services.imports import ImportReport
    from app.services.kinds import StoredCustomer, StoredOffer, StoredOrder, StoredSupplier
    from app.services.work import BookedDelivery, BookedLot
    from millpool.client import ApiError, Client
    from millpool.engine.run import Progress
    from millpool.engine.solving import solve

__all__ = [
    "Allocation",
    "ApiError",
    "BookedDelivery",
    "BookedLot",
    "Client",
    "Customer",
    "Distance",
    "Estimate",
    "Fault",
    "GeneticParameters",
    "ImportReport",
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
    "StoredCustomer",
    "StoredOffer",
    "StoredOrder",
    "StoredSupplier",
    "Supplier",
    "Verdict",
    "Violation",
    "check_plan",
    "read_document",
    "solve",
]

# Imported on first use, so that a program that does not solve never loads numba.
_LAZY = {
    "millpool.client": ("ApiError", "Client"),
    "millpool.engine.run": ("Progress",),
    "millpool.engine.solving": ("solve",),
    "app.services.allocations": ("Allocation",),
    "app.services.estimates": ("Estimate",),
    "app.services.imports": ("ImportReport",),
    "app.services.kinds": ("StoredCustomer", "StoredOffer", "StoredOrder", "StoredSupplier"),
    "app.services.work": ("BookedDelivery", "BookedLot"),
}


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'millpool' has no attribute {name!r}")
