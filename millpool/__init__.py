"""Millpool's public Python names. The modules that they come from are internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from millpool.domain.checker import Verdict, Violation, check_plan
from millpool.domain.errors import Fault, InvalidInputError, MillpoolError
from millpool.domain.model.carriers import Carrier
from millpool.domain.model.documents import read_document
from millpool.domain.model.offers import Offer
from millpool.domain.model.options import GeneticParameters, SolveOptions
from millpool.domain.model.orders import Order, Step
from millpool.domain.model.plan import Change, Plan, StatedPlan
from millpool.domain.model.problem import Problem, Rules
from millpool.domain.model.quotes import Quote
from millpool.domain.model.records import Customer, Distance, Supplier, SupplierDistance

if TYPE_CHECKING:
    from millpool.client import ApiError, Client
    from millpool.engine.budget import Progress
    from millpool.engine.solving import solve
    from millpool.messages.advice import MachineAdvice
    from millpool.messages.allocations import Allocation
    from millpool.messages.estimates import Estimate
    from millpool.messages.facts import StoredOutage
    from millpool.messages.history import HistoryEntry
    from millpool.messages.imports import ImportReport
    from millpool.messages.quotes import QuoteRequest, StoredQuote
    from millpool.messages.records import (
        ShopCalendar,
        StoredCarrier,
        StoredCustomer,
        StoredOffer,
        StoredOrder,
        StoredSupplier,
    )
    from millpool.messages.work import BookedDelivery, BookedLot, BookedTransfer

__all__ = [
    "Allocation",
    "ApiError",
    "BookedDelivery",
    "BookedLot",
    "BookedTransfer",
    "Carrier",
    "Change",
    "Client",
    "Customer",
    "Distance",
    "Estimate",
    "Fault",
    "GeneticParameters",
    "HistoryEntry",
    "ImportReport",
    "InvalidInputError",
    "MachineAdvice",
    "MillpoolError",
    "Offer",
    "Order",
    "Plan",
    "Problem",
    "Progress",
    "Quote",
    "QuoteRequest",
    "Rules",
    "ShopCalendar",
    "SolveOptions",
    "StatedPlan",
    "Step",
    "StoredCarrier",
    "StoredCustomer",
    "StoredOffer",
    "StoredOrder",
    "StoredOutage",
    "StoredQuote",
    "StoredSupplier",
    "Supplier",
    "SupplierDistance",
    "Verdict",
    "Violation",
    "check_plan",
    "read_document",
    "solve",
]

# Imported on first use, so that a program that does not solve never loads numba.
_LAZY = {
    "millpool.client": ("ApiError", "Client"),
    "millpool.engine.budget": ("Progress",),
    "millpool.engine.solving": ("solve",),
    "millpool.messages.advice": ("MachineAdvice",),
    "millpool.messages.allocations": ("Allocation",),
    "millpool.messages.estimates": ("Estimate",),
    "millpool.messages.facts": ("StoredOutage",),
    "millpool.messages.history": ("HistoryEntry",),
    "millpool.messages.imports": ("ImportReport",),
    "millpool.messages.records": (
        "ShopCalendar",
        "StoredCarrier",
        "StoredCustomer",
        "StoredOffer",
        "StoredOrder",
        "StoredSupplier",
    ),
    "millpool.messages.work": ("BookedDelivery", "BookedLot", "BookedTransfer"),
    "millpool.messages.quotes": ("QuoteRequest", "StoredQuote"),
}


def __getattr__(name: str) -> Any:
    for module, names in _LAZY.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'millpool' has no attribute {name!r}")
