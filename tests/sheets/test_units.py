"""A unit is applied or refused, wherever it stands."""

from datetime import date
from decimal import Decimal

import pytest

from tests.support.sheets import faults_of, read_sheet, values_of, workbook

DUE = date(2037, 2, 20)


def orders(heading, *cells):
    return f"customer;type;volume;due;qty;{heading}\n" + "".join(
        f"C;x;1;{DUE};60;{c}\n" for c in cells
    )


def offers(heading, *cells):
    return f"supplier;type;hours;{heading}\n" + "".join(f"S;x;9;{cell}\n" for cell in cells)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Work hours (sec)", "5400"),
        ("Hours [min]", "90"),
        ("加工时间(分)", "90"),
        ("工时\uff08秒\uff09", "5400"),
        ("Run time min", "90"),
        ("hours", "90 min"),
        ("hours", "1:30"),
        ("hours", "1:30:00"),
        ("hours", "1h 30m"),
        ("hours (min)", "1.5 h"),
        ("hours;Unit", "90;minutes"),
        ("hours;Hours unit", "90;min"),
        ("hours;U/M", "5400;sec"),
        ("Run Min/Pc;Total Hrs", "1,5;9"),
        ("Cycle time (s)", "90"),
        ("Cycle time (mm:ss)", "1:30"),
        ("Run time (min/pc)", "1,5"),
        ("Run rate (pcs/hr)", "40"),
        ("minutes_per_piece", "0.025 h"),
    ],
)
def test_an_hour_and_a_half_is_read_however_it_is_stated(heading, cell):
    assert values_of(orders(heading, cell), "hours") == [Decimal("1.5")]


@pytest.mark.parametrize("number_format", ['0 "min"', "0\\ \\m\\i\\n", '0"分钟"'])
def test_a_cells_format_gives_its_unit(number_format):
    rows = [["hours", "customer", "type", "volume", "due"], [90, "C", "x", 1, DUE]]
    assert values_of(workbook({"A2": number_format}, O=rows), "hours") == [Decimal("1.5")]


@pytest.mark.parametrize(
    ("content", "field", "value"),
    [
        ("supplier,customer,Distance (miles)\nS,C,10", "km", "16.09344"),
        ("supplier,customer,km\nS,C,10 mi", "km", "16.09344"),
        (offers("Rate ($/min)", "1.5"), "price_per_hour", "90"),
        (offers("price;Efficiency (%)", "9;85"), "efficiency", "0.85"),
        (offers("price;Efficiency (%)", "9;85%"), "efficiency", "0.85"),
        (offers("price;efficiency %", "9;0,85"), "efficiency", "0.85"),
        (offers("price;Setup (min)", "9;10"), "setup_hours", "0.166666"),
        (offers("price;OEE %", "9;85"), "efficiency", "0.85"),
        (offers("price;setup;expires", "9;-;N/A"), "setup_hours", "0"),
        (orders("hours", "0.3333333333333333"), "hours", "0.333333"),
    ],
)
def test_other_measures_convert(content, field, value):
    assert values_of(content, field) == [Decimal(value)]


def test_beside_miles_a_bare_speed_is_asked_about():
    text = "shop,truck size,Freight $/mile,holding,{}\nS,1,3.218688,0,50"
    _, (shop,) = read_sheet(text.format("Speed (mph)"))
    assert (shop["freight_per_km"], shop["speed_kmh"]) == (2, Decimal("80.4672"))
    assert faults_of(text.format("Speed")) == [(2, "Speed", "no_unit")]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (offers("Rate (per shift)", "720"), (1, "Rate (per shift)", "other_unit")),
        (offers("Rate per day", "720"), (1, "Rate per day", "other_unit")),
        (offers("price (k€)", "1"), (1, "price (k€)", "other_unit")),
        (offers("price;Price unit", "720;shift"), (2, "price", "other_unit")),
        (offers("price;Currency", "9;EUR", "70;CNY"), (3, "Currency", "mixed_currencies")),
        (offers("price (EUR)", "£9"), (2, "price (EUR)", "mixed_currencies")),
        (offers("price;Discount", "9;10%"), (1, "Discount", "weighty_column")),
        (offers("Price (per job)", "9"), (1, "Price (per job)", "other_unit")),
        (offers("price;Price per", "9;shift"), (2, "price", "other_unit")),
        (offers("price;Devise", "9;EUR", "70;CNY"), (3, "Devise", "mixed_currencies")),
        (orders("Total Hrs;Setup Hrs", "9;1"), (1, "Total Hrs", "weighty_column")),
        (orders("Cycle (mm:ss)", "2:30:00"), (2, "Cycle (mm:ss)", "other_unit")),
        (orders("工时", "5400 s", "3600"), (3, "工时", "no_unit")),
        (orders("hours (days)", "2"), (1, "hours (days)", "other_unit")),
        (orders("Cycle time", "45"), (2, "Cycle time", "no_unit")),
        (orders("Cycle time (min)", "1:30"), (2, "Cycle time (min)", "other_unit")),
        (orders("工时", "90 min", "30"), (3, "工时", "no_unit")),
        ("All times in minutes\n" + orders("工时", "90"), (3, "工时", "no_unit")),
        (orders("hours", "90") + "Note: times are in seconds", (2, "hours", "no_unit")),
    ],
)
def test_what_cannot_be_converted_is_refused(content, fault):
    assert faults_of(content) == [fault]


@pytest.mark.parametrize(
    ("heading", "cells", "stored"),
    [
        ("priority", ["RUSH", "Normal", "low", ""], [1, 3, 4, None]),
        ("priority", ["1 - Low", "3 - High"], [3, 1]),
        ("priority", ["0", "1"], [None, 1]),
        ("Priority (0 = highest)", ["0", "1"], [1, 2]),
        ("Priority (5 = highest)", ["5", "1"], [1, 5]),
    ],
)
def test_priorities_are_ranked_and_the_note_says_how(heading, cells, stored):
    reading, records = read_sheet(orders(f"hours;{heading}", *(f"1;{cell}" for cell in cells)))
    assert [record["priority"] for record in records] == stored
    assert any(note.startswith("priority") for note in reading.notes)
