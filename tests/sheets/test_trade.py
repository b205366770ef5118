"""Rate cards, weights, carriers and like machines, under the headings that shops give them."""

import re
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from millpool import MillpoolError
from millpool.sheets.columns import COLUMNS
from millpool.sheets.grids import File
from millpool.sheets.headers.headings import meanings
from millpool.sheets.headers.synonyms import SYNONYMS
from millpool.sheets.headers.uses import use_of
from millpool.sheets.options import SheetOptions
from millpool.sheets.problems import read_problem
from tests.support.sheets import faults_of, read_sheet, values_of, workbook

DUE = date(2037, 2, 20)
TERMS = ("price_per_hour", "price_per_piece", "price_per_kg", "setup_charge", "minimum_charge")
TERMS += ("turnaround_days", "min_lot_hours", "setup_hours", "hours", "hours_per_week")


def orders(heading, *cells):
    return f"PO;Customer;Process;Qty;Due;{heading}\n" + "".join(
        f"{n};C;x;200;{DUE};{cell}\n" for n, cell in enumerate(cells)
    )


def offers(heading, *cells):
    return f"Shop;Process;{heading}\n" + "".join(f"S;x;{cell}\n" for cell in cells)


def terms_in(content, names=TERMS):
    reading, records = read_sheet(content)
    assert reading.faults == []
    return [{name: float(own[name]) for name in names if own.get(name)} for own in records]


@pytest.mark.parametrize(
    "content",
    [
        offers("Price per kg;Lot min;Turnaround", "2.10;150;3 days"),
        offers("Price;Minimum;Lead time", "$2.10/kg;$150;3 working days"),
        offers("$/kg;Min charge;TAT (days)", "2.10;150;3"),
        offers("Rate;Per;Lot minimum;Turnaround", "2.10;kg;$150/lot;2-3 days"),
        offers("Rate (EUR/t);Min. (EUR);Delivery", "2100;150;72 h"),
        "供应商,工艺,单价,起步价,交期\nS,镀锌,2.1元/公斤,150元,3天",
        "供应商,工艺,单位,单价,最低收费,加工周期\nS,镀锌,斤,1.05,150,3个工作日",
        "供应商,工艺,单价(元/千克),最低收费(元),交期(天)\nS,镀锌,2.1,150,三天",
    ],
)
def test_a_rate_card_goes_in_as_it_is_printed(content):
    assert terms_in(content) == [{"price_per_kg": 2.1, "minimum_charge": 150, "turnaround_days": 3}]


@pytest.mark.parametrize(
    ("heading", "cell", "terms"),
    [
        ("Price/lb", "0.45359237", {"price_per_kg": 1}),
        ("Price", "$0.35 each", {"price_per_piece": 0.35}),
        ("Price", "$12/100", {"price_per_piece": 0.12}),
        ("Price per 100 pcs", "12", {"price_per_piece": 0.12}),
        ("单价", "120元/千件", {"price_per_piece": 0.12}),
        ("Price", "$80 per lot", {"setup_charge": 80}),
        ("Each;Setup", "1;$40", {"price_per_piece": 1, "setup_charge": 40}),
        ("Rate;Setup ($)", "90;40", {"price_per_hour": 90, "setup_charge": 40}),
        ("$/kg;Lead time", "2;1 week", {"price_per_kg": 2, "turnaround_days": 5}),
        ("Rate;Hours;Lead time", "90;40;2 weeks", {"price_per_hour": 90, "hours": 40}),
        ("Rate;Hrs/wk;Shifts", "90;30;Mon-Fri 8-16", {"price_per_hour": 90, "hours_per_week": 30}),
        ("Rate;Free hours;Turnaround", "2/kg;0;3", {"price_per_kg": 2, "turnaround_days": 3}),
        ("Rate;Lot min", "90;$150", {"price_per_hour": 90, "minimum_charge": 150}),
        ("Rate;Lot min ($)", "90;150", {"price_per_hour": 90, "minimum_charge": 150}),
        ("Rate;Lot min", "90;2 h", {"price_per_hour": 90, "min_lot_hours": 2}),
        ("Rate;Min lot", "90;2", {"price_per_hour": 90, "min_lot_hours": 2}),
    ],
)
def test_a_figures_unit_says_which_term_it_is(heading, cell, terms):
    assert terms_in(offers(heading, cell)) == [terms]


def test_a_lot_minimum_that_is_formatted_as_money_is_money():
    rows = [["Lot min", "Shop", "Process", "Rate"], [150, "S", "x", 90]]
    (terms,) = terms_in(workbook({"A2": '"$"#,##0'}, Machines=rows))
    assert terms == {"price_per_hour": 90, "minimum_charge": 150}


def test_a_mapping_says_what_bare_figures_are():
    columns = {"Price": {"field": "price_per_kg"}, "Lot min": {"field": "min_lot_hours"}}
    mapping = {"sheets": [{"kind": "offers", "columns": columns}]}
    _, (own,) = read_sheet(offers("Price;Lot min", "2;30"), mapping=mapping)
    assert (own["price_per_kg"], own["min_lot_hours"]) == (2, 30)


def test_a_few_counts_cannot_make_machines_without_end():
    with pytest.raises(MillpoolError, match="over the limit"):
        read_sheet(offers("Rate;Count", *["9;100"] * 501))


def test_machines_and_services_share_a_sheet():
    content = offers("Hours;Rate;Lot min;Turnaround", "40;90;;", ";$2/kg;150;3", "0;0.5/pc;-;2")
    assert terms_in(content) == [
        {"hours": 40, "price_per_hour": 90},
        {"price_per_kg": 2, "minimum_charge": 150, "turnaround_days": 3},
        {"price_per_piece": 0.5, "turnaround_days": 2},
    ]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (offers("Rate;Lot min", "90;150"), (2, "Lot min", "no_unit")),
        (offers("Rate;Min lot", "90;150"), (2, "Min lot", "no_unit")),
        (offers("$/kg;Lot min;Turnaround", "2;50 pcs;3"), (2, "Lot min", "other_unit")),
        (offers("Price;Lead time", "2.10;3 days"), (2, "Price", "no_unit")),
        (offers("Price", "2.10/kg", "1.80"), (3, "Price", "no_unit")),
        (offers("Price;$/kg", "2/kg;3"), (2, "Price", "contradiction")),
        (offers("Price;Turnaround;Minimum", "90/h;3;50"), (2, "Price", "contradiction")),
        (offers("$/kg;Turnaround", "2;3 calendar days"), (2, "Turnaround", "not_a_number")),
        (offers("$/kg;Turnaround;Qty", "2;3;50"), (2, "Qty", "contradiction")),
        (offers("Rate;Count", "90;101"), (2, "Count", "out_of_range")),
        (offers("Rate;Hours", ";40"), (2, "Rate", "missing")),
        (
            orders("Hours;Unit weight", "1;2").replace(";200;", ";;"),
            (2, "Unit weight", "needs_quantity"),
        ),
        ("Shop,Truck size,Freight\nS,10,2", (1, None, "missing_column")),
        ("Shop,Truck size,Freight,Speed\nS,10,,60", (2, "Freight", "missing")),
        ("Carrier,Transit days,Speed,Base\nA,1,60,9", (2, "Speed", "contradiction")),
        ("Carrier,Transit days,Base,Pickup\nA,1,9,4:00", (2, "Pickup", "not_a_clock")),
        ("Carrier,Transit days,Rate\nA,1,9", (2, "Rate", "no_unit")),
        ("Carrier,Transit days,Base\nA,1,9\n,2,8", (3, "Carrier", "missing")),
    ],
)
def test_what_cannot_be_told_is_refused(content, fault):
    assert faults_of(content) == [fault]


@pytest.mark.parametrize(
    ("heading", "cell", "kg"),
    [
        ("Weight", "100", "100"),
        ("kg", "100", "100"),
        ("Load (kg)", "100", "100"),
        ("Weight (lb)", "100", "45.359237"),
        ("Weight;Weight unit", "0,1;t", "100"),
        ("重量", "200斤", "100"),
        ("总重\uff08吨\uff09", "0,1", "100"),
        ("单重(克)", "500", "100"),
        ("Weight/pc (g)", "500", "100"),
        ("Weight (each)", "0,5", "100"),
        ("单重kg", "0,5", "100"),
        ("重量/kg", "100", "100"),
        ("Weight", "16 oz each", "90.7184"),
        ("Unit weight;Spares", "0,5;10", "105"),
        ("Unit weight;Total weight", "0,5;104", "104"),
    ],
)
def test_a_weight_is_the_whole_orders_in_kilograms_and_no_volume(heading, cell, kg):
    (terms,) = terms_in(orders(f"Hours;{heading}", f"1;{cell}"), ["weight_kg", "volume"])
    assert terms == {"weight_kg": pytest.approx(float(kg))}


def test_beside_pounds_a_bare_weight_is_asked_about():
    card = [["Shop", "Process", "$/lb", "Turnaround"], ["S", "x", 1, 3]]
    jobs = [["Customer", "Process", "Due", "Weight"], ["C", "x", DUE, 100]]
    assert faults_of(workbook(Rates=card, Orders=jobs)) == [(2, "Weight", "no_unit")]


@pytest.mark.parametrize(
    ("heading", "field"), [("Deliver not before", "earliest"), ("Not before", "ready")]
)
def test_only_a_heading_that_names_the_delivery_holds_it_back(heading, field):
    (moment,) = values_of(orders(f"Hours;{heading}", "1;2037-02-16"), field)
    assert moment == datetime(2037, 2, 16, tzinfo=UTC)


def work_in(content):
    reading, (order,) = read_sheet(content)
    assert reading.faults == []
    return order["notes"], [(step["hours"], step["notes"]) for step in order["steps"]]


def test_a_remark_belongs_to_its_step_unless_it_is_said_of_the_whole_order():
    rows = f"PO,Customer,Due,Op,Process,Hours,Remarks\nA,C,{DUE},1,x,2,{{}}\nA,,,2,y,,{{}}"
    assert work_in(rows.format("", "30 HRC")) == (None, [(2, None), (None, "30 HRC")])
    assert work_in(rows.format("Rev C", "Rev C")) == ("Rev C", [(2, None), (None, None)])
    jobs = [["PO", "Customer", "Due", "Notes"], ["A", "C", DUE, "Rev C"]]
    routing = [["PO", "Op", "Process", "Notes"], ["A", 10, "y", "30 HRC"]]
    assert work_in(workbook(Jobs=jobs, Sheet2=routing)) == ("Rev C", [(None, "30 HRC")])
    assert work_in(orders("Hours;工序备注", "2;30 HRC")) == (None, [(2, "30 HRC")])
    across = orders("Hours;Process 2;Op 2 notes", "2;y;30 HRC")
    assert work_in(across) == (None, [(2, None), (None, "30 HRC")])


@pytest.mark.parametrize(
    ("content", "column", "assumed"),
    [
        (orders("Volume;Czas", "1;4"), "Czas", "no time"),
        (orders("Hours;Cube", "4;1,5 m3"), "Cube", "no volume"),
        (orders("Volume;Min/pc;Total hrs", "1;3;10", "1;;4"), "Total hrs", "no time"),
        (offers("Rate;Godziny", "90;40"), "Godziny", "no hours"),
        (offers("$/kg;Lead time", "2;ask"), "Lead time", "no hours"),
        (offers("Hours;Min charge;Stawka", "40;50;90"), "Stawka", ""),
        ("Shop,Shop name,Own lorry\nS,Smith,yes", "Own lorry", "no truck"),
    ],
)
def test_a_column_that_may_hold_what_is_lacking_must_be_left_out_on_purpose(
    content, column, assumed
):
    reading, records = read_sheet(content)
    assert ([(f.column, f.code) for f in reading.faults], records) == (
        [(column, "missing_column")],
        [],
    )
    part = {"kind": reading.sheets[0].kind, "columns": {column: {"field": None}}}
    reading, records = read_sheet(content, mapping={"sheets": [part]})
    assert (reading.faults, bool(records)) == ([], True)
    assert any(note.startswith(assumed) for note in reading.notes)


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (orders("Unit price;Drawing no;Finish", "4,5;1182;clear"), "orders"),
        (f"Ref,Process,Hours,Price,Ship date\nA,x,4,90,{DUE}", "orders"),
        ("工艺,工时,单价,交期\n车削,40,90,\n镀锌,,2元/公斤,3天", "offers"),
        ("Shop,City,Phone,Truck\nS,Elm,5550100,no", "suppliers"),
        ("id,name,lat,lon,time_zone\nC,Co,1,2,UTC", "customers"),
        ("name,lat,lon,trucks\nS,1,2,0", "suppliers"),
        ("Shop,Trucks,Shifts,Holidays\nS,0,Mon-Fri 8-17,2037-01-01", "suppliers"),
        ("Name,Speed,Rate per km,Min charge\nVan,60,1.2,45", "carriers"),
    ],
)
def test_a_sheet_with_fewer_columns_is_still_told_from_the_others(content, kind):
    reading, _ = read_sheet(content)
    assert (reading.sheets[0].kind, reading.faults) == (kind, [])


def test_a_shop_with_no_truck_terms_has_no_truck():
    assert values_of("Shop,Truck size,Freight,Speed\nS,10,2,60\nT,,,\nU,0,0,0", "trucks") == [
        1,
        0,
        0,
    ]
    assert values_of("供应商,地址\nS,南京\n注: 均无自有车辆", "trucks") == [0]


def test_a_count_makes_that_many_machines():
    content = offers("Machine;Rate;台数", "VF-2;90;2", "ST-20;80;1", ";70;2", ";60;1", ";50;")
    numbered = ["VF-2 #1", "VF-2 #2", "ST-20", "x #1", "x #2", "x #3", None]
    assert values_of(content, "reference") == numbered
    assert values_of(offers("id;Rate;Qty", "L;90;2"), "id") == ["L", "L #2"]


@pytest.mark.parametrize(
    "content",
    [
        "Carrier,Collects from,Days,Transit,Pickup,Base,Rate,Max weight (lb)\n"
        "P,all,Mon-Sat,next day,4:30 PM,10,$0.60/kg,100",
        "承运商,取件范围,工作日,时效,取件时间,基础运费,单价(元/公斤),限重\n"
        "P,全部,周一至周六,1天,下午4:30,10,0.6,45.359237",
    ],
)
def test_a_carrier_has_its_timetable_and_tariff(content):
    _, (carrier,) = read_sheet(content)
    times = [carrier[name] for name in ("id", "suppliers", "transit_days", "pickup")]
    assert (times, carrier["days"][-1]) == (["P", None, 1, "16:30"], "sat")
    tariff = [carrier[name] for name in ("base_charge", "price_per_kg", "most_kg")]
    assert tariff == [10, Decimal("0.6"), Decimal("45.359237")]


def test_a_tariff_that_names_no_carrier_is_told_so():
    reading, _ = read_sheet("Transit days,Pickup,Base,Price per kg,Min charge\n1,16:00,9,0.5,12")
    assert [str(fault.message)[:41] for fault in reading.faults] == [
        "A sheet of carriers needs a column `name`"
    ]


def test_a_sheet_with_no_known_heading_is_told_what_carriers_need():
    (fault,) = read_sheet("Foo,Bar\n1,2")[0].faults
    assert "carriers need name, transit_days" in fault.message


# What a heading may say of its unit, and the units that it may then be read in.
UNITS_NAMED = {
    r"\bkg\b|公斤|千克": ("kg", "per kg"),
    r"\blbs?\b": ("lb",),
    r"\bkm\b|公里": ("km", "per km"),
    r"\bmiles\b": ("mi",),
    r"\bdays\b|天数": ("days",),
    r"(price|cost).*(piece|part|each)|piece (price|rate)|^each|stückpreis|件.*价": ("per piece",),
    r"per hour|hourly|工时单价": ("per hour",),
}


@pytest.mark.parametrize("kind", ["suppliers", "offers", "orders", "carriers"])
def test_a_heading_that_names_its_unit_leaves_nothing_to_assume(kind):
    found = {
        name: (use.unit in units, use.is_assumed)
        for field, column in COLUMNS[kind].items()
        for name in f"{field},{column.aliases},{SYNONYMS[kind].get(field, '')}".split(",")
        for pattern, units in UNITS_NAMED.items()
        if column.measure and re.search(pattern, name.replace("_", " "))
        for use in [use_of(next(m for m in meanings(kind, name) if m.column == column), name)]
    }
    assert found
    assert found == dict.fromkeys(found, (True, False))


@pytest.mark.parametrize(
    ("heading", "cell", "terms"),
    [
        ("每公斤运费", "2", {"price_per_kg": 2}),
        ("每千克运费", "2", {"price_per_kg": 2}),
        ("每千克运费(元/千克)", "2", {"price_per_kg": 2}),
        ("每吨运费(元)", "2000", {"price_per_kg": 2}),
        ("按斤单价", "1", {"price_per_kg": 2}),
        ("每英里运费", "1.609344", {"price_per_km": 1}),
    ],
)
def test_a_chinese_heading_has_its_unit_before_its_name(heading, cell, terms):
    content = f"承运商,运输天数,{heading}\nX,1,{cell}"
    assert terms_in(content, ["price_per_kg", "price_per_km"]) == [terms]


@pytest.mark.parametrize(
    ("heading", "cells", "said"),
    [
        ("Price", ["$2.10/kg"], "'Price' as price_per_kg"),
        ("Price", ["$1/lb"], "'Price' as price_per_kg (per lb)"),
        ("Price", ["90/h", "12/100"], "'Price' as price_per_hour or price_per_piece (per 100)"),
        ("Price;Per", ["1;lb"], "'Price' as price_per_kg (per lb), 'Per' as unit"),
        ("price_per_kg", ["1/lb"], "'price_per_kg' as price_per_kg (per lb)"),
        ("Setup;price_per_hour", ["$40;90"], "'Setup' as setup_charge"),
    ],
)
def test_the_report_says_what_the_cells_were_read_as(heading, cells, said):
    reading, _ = read_sheet(offers(heading, *cells))
    assert reading.notes[0] == f"read 'Shop' as supplier, 'Process' as resource_type, {said}"


@pytest.mark.parametrize(("heading", "cell"), [("Price", "$45/cwt"), ("Price ($/cwt)", "45")])
def test_a_price_in_an_unknown_unit_is_told_the_units_that_a_service_takes(heading, cell):
    reading, _ = read_sheet(offers(f"{heading};Turnaround", f"{cell};3"))
    (fault,) = reading.faults
    assert "to a price per kg, per lb or per piece" in fault.message


def test_a_list_of_carriers_phones_is_passed_over():
    content = workbook(Shops=[["Shop"], ["S"]], Carriers=[["Carrier", "Phone"], ["P", "0100"]])
    assert read_sheet(content)[0].ignored == ["sheet Carriers"]


def test_with_no_server_holidays_close_the_dock_and_every_machine():
    content = workbook(
        Shops=[["Shop", "Dock"], ["S", "Mon-Fri 08:00-16:00"], ["T"]],
        Holidays=[["Date"], [date(2037, 1, 6)]],
        Machines=[
            ["Shop", "Process", "Rate", "Shifts", "Turnaround"],
            ["S", "x", "90/h", "Mon 08:00-12:00"],
            ["T", "x", "90/h"],
            ["S", "y", "2/kg", None, 3],
        ],
        Orders=[["Customer", "Process", "Due"], ["C", "y", DUE]],
    )
    start = datetime(2037, 1, 5, tzinfo=UTC)
    problem, _ = read_problem(File("", content), SheetOptions(), UTC, start)
    *machines, service = problem.offers
    calendars = [shop.dock for shop in problem.suppliers] + [offer.shifts for offer in machines]
    assert [own.closed for own in calendars] == [(date(2037, 1, 6),)] * 4
    assert [len(own.weekly[0].days) for own in calendars] == [5, 7, 1, 7]
    assert service.shifts is None
