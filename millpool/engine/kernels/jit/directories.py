"""A directory of tables, which a kernel takes as one argument.

numba passes a tuple of arrays word by word and counts references to each of them on every
call. A `Directory` compiles to a single pointer, and `space.lots[3].amount` to plain loads.
Set NUMBA_BOUNDSCHECK=1 to have every index checked.
"""

import operator
from typing import Any, ClassVar, NamedTuple, get_type_hints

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

ONE_ROW = "one row"
_WORD = ir.IntType(64)


class _Entry(NamedTuple):
    position: int
    row: np.dtype[Any]
    is_one_row: bool


_LAYOUTS: dict[str, dict[str, _Entry]] = {}


class DirectoryType(types.Type):
    """numba's type of a directory. It holds only a name, since types are pickled into caches."""


class Directory:
    """Tables that a kernel takes as one argument.

    A subclass declares each as `Annotated[Any, row]`, perhaps with `ONE_ROW`. Python sees each as
    a numpy record array, and a one-row table as its row.
    """

    numba_type: ClassVar[DirectoryType]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        declared = {name: hints[name].__metadata__ for name in hints if name != "numba_type"}
        _LAYOUTS[cls.__name__] = {
            name: _Entry(position, row, ONE_ROW in marks)
            for position, (name, (row, *marks)) in enumerate(declared.items())
        }
        cls.numba_type = DirectoryType(cls.__name__)

    def __init__(self, contents: dict[str, Any]) -> None:
        self._layout = _LAYOUTS[self.numba_type.name]
        self._directory = np.zeros((len(self._layout), 2), np.int64)
        self.address = self._directory.ctypes.data
        self.contents: dict[str, Any] = {}
        for name in self._layout:
            self.attach(name, contents[name])

    def attach(self, name: str, table: Any) -> None:
        """Put a table in the directory, and keep it alive for the pointer's sake."""
        position, row, is_one_row = self._layout[name]
        if table.dtype != row or not table.flags.c_contiguous:
            raise TypeError(f"{name} is not a contiguous table of its row type")
        self.contents[name] = table
        self._directory[position] = table.ctypes.data, len(table)
        setattr(self, name, table[0] if is_one_row else table)


class TableType(types.Type):
    """numba's type of a table, which compiles to the address of its entry in the directory."""

    def __init__(self, directory: str, table: str) -> None:
        self.row = numba.from_dtype(_LAYOUTS[directory][table].row)
        super().__init__(f"Table({directory}.{table})")


class _AddressModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


class _Tables(AttributeTemplate):  # type: ignore[misc]
    key = DirectoryType

    def generic_resolve(self, kind: Any, name: str) -> Any:
        if name not in _LAYOUTS[kind.name]:
            return None
        table = TableType(kind.name, name)
        return table.row if _LAYOUTS[kind.name][name].is_one_row else table


class _Rows(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, keywords: Any) -> Any:
        table, index = arguments
        if isinstance(table, TableType) and isinstance(index, types.Integer):
            return signature(table.row, table, types.int64)
        return None


def _unbox(kind: Any, directory: Any, unboxing: Any) -> Any:
    address = unboxing.pyapi.object_getattr_string(directory, "address")
    word = unboxing.pyapi.long_as_longlong(address)
    unboxing.pyapi.decref(address)
    return NativeValue(unboxing.builder.inttoptr(word, _WORD.as_pointer()))


def _first_row(context: Any, builder: Any, entry: Any, row: Any) -> Any:
    pointer = builder.load(builder.bitcast(entry, context.get_value_type(row).as_pointer()))
    # The directory does not change during a call, so the load can be hoisted and shared.
    pointer.set_metadata("invariant.load", builder.module.add_metadata([]))
    return pointer


def _get_table(context: Any, builder: Any, kind: Any, directory: Any, name: str) -> Any:
    position, _, is_one_row = _LAYOUTS[kind.name][name]
    entry = builder.gep(directory, [_WORD(2 * position)])
    if is_one_row:
        return _first_row(context, builder, entry, TableType(kind.name, name).row)
    return entry


def _get_row(context: Any, builder: Any, call: Any, arguments: Any) -> Any:
    entry, index = arguments
    if numba.config.BOUNDSCHECK:
        length = builder.load(builder.gep(entry, [_WORD(1)]))
        cgutils.do_boundscheck(context, builder, index, length)
    return builder.gep(_first_row(context, builder, entry, call.return_type), [index])


typeof_impl.register(Directory)(lambda directory, context: directory.numba_type)
register_model(DirectoryType)(_AddressModel)
register_model(TableType)(_AddressModel)
register_attributes(_Tables)
register_operator(operator.getitem)(_Rows)
unbox(DirectoryType)(_unbox)
lower_getattr_generic(DirectoryType)(_get_table)
lower_builtin(operator.getitem, TableType, types.Integer)(_get_row)
