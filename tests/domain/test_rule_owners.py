"""Only its owner reads a term of an offer or a fleet. All other code asks the owner."""

import ast

import pytest

from millpool import Carrier, Offer, Supplier
from tests.support.problems import ROOT

LIBRARY = ROOT / "millpool"

# Every field is its owner's, a new one too, unless it is named here: these say who and where a
# record is, what it has, when it is free and how much it offers.
_SHARED = {"id", "name", "address", "reference", "supplier", "resource_type", "capabilities"}
_SHARED |= {"location", "time_zone", "dock", "windows", "shifts", "valid_until", "hours", "trucks"}
_SHARED |= {"hours_per_week", "turnaround_days", "suppliers", "days", "closed"}
TERMS = {
    "domain/rules/processing/": Offer.model_fields.keys() - _SHARED,
    "domain/rules/transport/": (Supplier.model_fields.keys() | Carrier.model_fields.keys())
    - _SHARED,
}

EXCEPTIONS = {
    "domain/model/": "The records define the terms.",
    "domain/checker/": "It is a second reading of the rules, on purpose.",
    "engine/kernels/": "The compiled twins read columns of the same names.",
    "/features.py": "It names the fields that an algorithm refuses.",
}
# A booked lot holds a `setup_hours` that the owner has worked out.
ANSWERS = {"lot.setup_hours"}


def readings(source, terms):
    nodes = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute))
    return {ast.unparse(node) for node in nodes if node.attr in terms} - ANSWERS


@pytest.mark.parametrize("owner", TERMS)
def test_only_its_owner_reads_a_term(owner):
    found = {}
    for path in LIBRARY.rglob("*.py"):
        name, source = path.relative_to(LIBRARY).as_posix(), path.read_text()
        is_excepted = any(part in name for part in EXCEPTIONS)
        if not is_excepted and any(term in source for term in TERMS[owner]):
            found[name] = readings(source, TERMS[owner])
    # An offer and a carrier have terms of the same names.
    readers = {name: own for name, own in found.items() if own}
    assert any(name.startswith(owner) for name in readers)
    assert {name: own for name, own in readers.items() if not name.startswith(tuple(TERMS))} == {}
