"""Sheets with a row for each step, docks, capabilities and roads between shops."""

from datetime import UTC

import pytest

from millpool import InvalidInputError
from millpool.messages.records import NewOrder, NewSupplier
from millpool.sheets.columns import RECORD_TYPES
from millpool.sheets.grids import File
from millpool.sheets.options import SheetOptions
from millpool.sheets.parties import Directory
from millpool.sheets.reading import read_files
from millpool.sheets.scope import Known

HEADER = (
    "reference,customer,step,resource_type,minutes_per_piece,step_requires,quantity,volume,due\n"
)


def records(*texts):
    parties = Directory(UTC)
    parties.add("customer", "C", None, "Asia/Shanghai")
    reading = read_files(
        [File("", text.encode()) for text in texts], SheetOptions(), Known(parties)
    )
    found = reading.records(RECORD_TYPES | {"orders": NewOrder, "suppliers": NewSupplier})
    if reading.faults:
        raise reading.refusal()
    return found


def test_rows_with_one_reference_are_one_order_in_the_order_of_their_steps():
    rows = [
        "PO-1,C,20,grinding,3,,60,2,2037-02-20",
        "PO-1,D,1,sawing,1,,5,1,2037-02-21",
        "PO-1,C,10,turning,6,AS9100; 5-axis,,,",
        "PO-1,,30,milling,1,,60,,2037-02-20",
        "PO-2,C,,milling,12,Nadcap,10,1,2037-02-22",
    ]
    first, second, third = records(HEADER + "\n".join(rows))["orders"]
    assert [step.resource_type for step in first.steps] == ["turning", "grinding", "milling"]
    assert (first.hours, first.steps[0].requires, first.due.hour) == (10, ("AS9100", "5-axis"), 15)
    assert (second.customer, len(second.steps)) == ("D", 1)
    assert (third.steps, third.hours, third.requires) == (None, 2, ("Nadcap",))


@pytest.mark.parametrize(
    ("row", "column", "code"),
    [
        ("PO-1,C,1,grinding,3,,,,", "step", "duplicate"),
        ("PO-1,C,2,grinding,3,,61,,", "quantity", "contradiction"),
        ("PO-1,C,2,grinding,-3,,,,", "minutes_per_piece", "greater_than"),
        ("PO-1,C,2,grinding,0.5 kg,,,,", "minutes_per_piece", "other_unit"),
        ("PO-1,C,2,,3,,,,", "resource_type", "missing"),
        (",C,2,grinding,3,,60,2,2037-02-20", "reference", "missing"),
    ],
)
def test_a_fault_in_a_later_step_is_said_by_its_own_row_and_column(row, column, code):
    with pytest.raises(InvalidInputError) as caught:
        records(f"{HEADER}PO-1,C,1,turning,6,,60,2,2037-02-20\n{row}")
    assert (
        caught.value.faults[0].row,
        caught.value.faults[0].column,
        caught.value.faults[0].code,
    ) == (3, column, code)


SHOPS = """id,truck_capacity,freight_per_km,speed_kmh,holding_per_hour,address,dock,capabilities
S,10,1,60,0,"1 Mill Lane
Aldertown",Mon-Fri 08:00-16:00,"AS9100, Nadcap"
T,10,1,60,0,,,
"""


def test_a_shop_has_an_address_a_dock_and_capabilities():
    shop, plain = records(SHOPS)["suppliers"]
    assert (shop.address, shop.capabilities) == ("1 Mill Lane\nAldertown", ("AS9100", "Nadcap"))
    assert (shop.dock.weekly[0].end, plain.dock) == ("16:00", None)


@pytest.mark.parametrize(("to", "kind"), [("T", "supplier_distances"), ("C", "distances")])
def test_a_column_to_is_read_by_whom_it_names(to, kind):
    assert len(records(SHOPS, f"from,to,km\nS,{to},40\n")[kind]) == 1


def test_headings_that_any_sheet_may_have_do_not_make_offers_into_orders():
    sheet = "id,supplier,type,hours,price,part,notes,quantity,ready\nF,S,turning,9,80,a,b,c,d\n"
    assert len(records(sheet)["offers"]) == 1
