"""The one argument of every kernel: a directory of tables.

numba passes a tuple of arrays word by word and counts references to each of them on every
call. A `Workspace` compiles to a single pointer, and `space.lots[3].amount` to plain loads.
Set NUMBA_BOUNDSCHECK=1 to have every index checked.
"""

import operator
from typing import Annotated, Any, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, signature
from numba.core.typing.templates import infer_getattr as register_attributes
from numba.core.typing.templates import infer_global as register_operator
from numba.extending import (
    NativeValue,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from millpool.engine.kernels import tables

_ONE_ROW = "one row"


class Workspace:
    """Python sees each table as a numpy record array, and a one-row table as its row."""

    rules: Annotated[Any, tables.RULES, _ONE_ROW]
    signals: Annotated[Any, tables.SIGNALS, _ONE_ROW]
    probabilities: Annotated[Any, tables.PROBABILITIES, _ONE_ROW]
    orders: Annotated[Any, tables.ORDER]
    operations: Annotated[Any, tables.OPERATION]
    quotes: Annotated[Any, tables.QUOTE]
    offers: Annotated[Any, tables.OFFER]
    suppliers: Annotated[Any, tables.SUPPLIER]
    routes: Annotated[Any, tables.ROUTE]
    periods: Annotated[Any, tables.PERIOD]
    docks: Annotated[Any, tables.RANGE]  # Ranges of periods, by place. An empty one never closes.
    bookings: Annotated[Any, tables.BOOKING]
    exclusions: Annotated[Any, tables.INDEX]  # Suppliers, in a range for each order.
    candidates: Annotated[Any, tables.INDEX]  # Offers, ascending, in a range for each operation.
    choices: Annotated[Any, tables.INDEX]  # Offers, most promising first, likewise.
    customers: Annotated[Any, tables.RANGE]  # Ranges of orders.
    kinds: Annotated[Any, tables.RANGE]  # Ranges of candidates: all the offers of each kind.

    counters: Annotated[Any, tables.COUNTERS, _ONE_ROW]
    lots: Annotated[Any, tables.LOT]
    lot_slots: Annotated[Any, tables.INDEX]  # The lots in use, then the free ones.
    trips: Annotated[Any, tables.TRIP]
    trip_slots: Annotated[Any, tables.INDEX]
    machines: Annotated[Any, tables.MACHINE]  # One for each offer.
    shops: Annotated[Any, tables.SHOP]  # One for each supplier.
    needs: Annotated[Any, tables.NEED]  # One for each operation.
    targets: Annotated[Any, tables.TARGET]  # One for each order.
    edits: Annotated[Any, tables.EDIT]  # The journal of the move on trial.
    touched: Annotated[Any, tables.INDEX]  # The suppliers that it touches.
    touched_machines: Annotated[Any, tables.INDEX]
    retimed_lots: Annotated[Any, tables.INDEX]  # Those whose times it has changed.
    retimed_trips: Annotated[Any, tables.INDEX]
    events: Annotated[Any, tables.EVENT]  # A heap of what is still to be timed.
    infeasible: Annotated[Any, tables.INDEX]  # The suppliers that break a rule.
    labels: Annotated[Any, tables.LABEL]
    legs: Annotated[Any, tables.LEG]  # One for each step of the order in hand.
    scratch: Annotated[Any, tables.INDEX]
    best: Annotated[Any, tables.GENE]  # The cheapest valid plan since loading.
    offer_penalties: Annotated[Any, tables.OFFER_PENALTY]
    supplier_penalties: Annotated[Any, tables.SUPPLIER_PENALTY]

    def __init__(self, contents: dict[str, Any]) -> None:
        self._directory = np.zeros((len(_LAYOUT), 2), np.int64)
        self.address = self._directory.ctypes.data
        self.contents: dict[str, Any] = {}
        for name in _LAYOUT:
            self.attach(name, contents[name])

    def attach(self, name: str, table: Any) -> None:
        """Put a table in the directory, and keep it alive for the pointer's sake."""
        position, row, is_one_row = _LAYOUT[name]
        if table.dtype != row or not table.flags.c_contiguous:
            raise TypeError(f"{name} is not a contiguous table of its row type")
        self.contents[name] = table
        self._directory[position] = table.ctypes.data, len(table)
        setattr(self, name, table[0] if is_one_row else table)


_LAYOUT = {
    name: (position, hint.__metadata__[0], _ONE_ROW in hint.__metadata__[1:])
    for position, (name, hint) in enumerate(get_type_hints(Workspace, include_extras=True).items())
}
_WORD = ir.IntType(64)


class WorkspaceType(types.Type):
    def __init__(self) -> None:
        super().__init__("Workspace")


class TableType(types.Type):
    """Compiles to the address of the table's entry in the directory."""

    def __init__(self, table: str) -> None:
        self.row = numba.from_dtype(_LAYOUT[table][1])
        super().__init__(f"Table({table})")


class _AddressModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


class _Tables(AttributeTemplate):  # type: ignore[misc]
    key = WorkspaceType

    def generic_resolve(self, space: Any, name: str) -> Any:
        if name not in _LAYOUT:
            return None
        return TableType(name).row if _LAYOUT[name][2] else TableType(name)


class _Rows(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, keywords: Any) -> Any:
        table, index = arguments
        if isinstance(table, TableType) and isinstance(index, types.Integer):
            return signature(table.row, table, types.int64)
        return None


def _unbox(kind: Any, space: Any, unboxing: Any) -> Any:
    address = unboxing.pyapi.object_getattr_string(space, "address")
    word = unboxing.pyapi.long_as_longlong(address)
    unboxing.pyapi.decref(address)
    return NativeValue(unboxing.builder.inttoptr(word, _WORD.as_pointer()))


def _first_row(context: Any, builder: Any, entry: Any, row: Any) -> Any:
    pointer = builder.load(builder.bitcast(entry, context.get_value_type(row).as_pointer()))
    # The directory does not change during a call, so the load can be hoisted and shared.
    pointer.set_metadata("invariant.load", builder.module.add_metadata([]))
    return pointer


def _get_table(context: Any, builder: Any, kind: Any, directory: Any, name: str) -> Any:
    position, _, is_one_row = _LAYOUT[name]
    entry = builder.gep(directory, [_WORD(2 * position)])
    return _first_row(context, builder, entry, TableType(name).row) if is_one_row else entry


def _get_row(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    entry, index = arguments
    if numba.config.BOUNDSCHECK:
        length = builder.load(builder.gep(entry, [_WORD(1)]))
        cgutils.do_boundscheck(context, builder, index, length)
    return builder.gep(_first_row(context, builder, entry, call.return_type), [index])


WORKSPACE_TYPE = WorkspaceType()
typeof_impl.register(Workspace)(lambda space, context: WORKSPACE_TYPE)
register_model(WorkspaceType)(_AddressModel)
register_model(TableType)(_AddressModel)
register_attributes(_Tables)
register_operator(operator.getitem)(_Rows)
unbox(WorkspaceType)(_unbox)
lower_getattr_generic(WorkspaceType)(_get_table)
lower_builtin(operator.getitem, TableType, types.Integer)(_get_row)
