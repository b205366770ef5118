"""A workbook as a planner keeps it, for a week that starts on 21 December 2026 in Chicago."""

from datetime import date, timedelta

from tests.support.sheets import workbook

MONDAY = date(2026, 12, 21)
UNSAID = {
    "Shops": {"truck_capacity": 8, "speed_kmh": "50 mph", "holding_per_hour": 0},
    "Machines": {"free_hours": 300},
    "Open orders": {"volume": 1, "late_days": 10},
}
UNSAID["Shops"] |= (_ZONE := {"time_zone": "America/Chicago"})
UNSAID["Customers"] = _ZONE

_CUSTOMERS = ["Elm Valves", "Oak Farm Tools", "Pine Aviation", "Ash Compressors"]
_ROUTES = [["Turning", "Hardening", "Grinding"]] * 3 + [["Milling", "Grinding"]]
_ROUTES += [["Turning"], ["Milling"]] * 8


def _day(offset):
    return MONDAY + timedelta(days=offset)


def _orders():
    for n, route in enumerate(_ROUTES):
        order = [f"W-{300 + n}", _CUSTOMERS[n % 4], f"D{n}-A", f"Fitting, size {n}"]
        ready, due = _day(7) if n in (1, 9) else None, _day(-4 if n == 5 else 16 + n % 6)
        terms = [ready, due, "RUSH" if n == 7 else "Normal", "AS9100" if n in (6, 11) else None]
        for step, process in enumerate(route, start=1):
            yield [*order, 10 * step, process, 20 + 5 * n, 2.5 + n % 4 + step, 0.5, *terms]


def sheets():
    holidays = "Dec 24-25, Jan 1"
    machines = {"Alder": "Turning Milling", "Birch": "Turning Turning", "Cedar": "Hardening"}
    machines |= {"Hazel": "Grinding Grinding", "Larch": "Milling Turning Milling"}
    return {
        "Shops": [
            ["Shop", "Town", "Certifications", "Shifts", "Closed", "Freight $/mile"],
            ["Alder", "North side", "ISO 9001, AS9100", "M-F 6am-10pm", holidays, 2.5],
            ["Birch", "South side", "ISO 9001", "Mon-Fri 7:30-16:00", holidays, 1.9],
            ["Cedar", "East side", "Nadcap", "24/7", "Dec 25", 2.75],
            ["Hazel", "West side", None, "Mon-Thu 5:30-16:00", holidays, 2.25],
            ["Larch", "Lake side", None, "Mon-Fri 6:00-15:00, Sat 7:00-11:00", "Jan 1", 2],
        ],
        "Machines": [
            ["Shop", "Machine", "Process", "Rate $/hr", "Setup charge", "Available from"],
            *(
                [shop, f"{kind} {n}", kind, (130 if shop == "Alder" else 70) + n, 75, _day(n)]
                for shop, kinds in machines.items()
                for n, kind in enumerate(kinds.split())
            ),
        ],
        "Customers": [["Customer", "Terms"], *([name, "30 days"] for name in _CUSTOMERS)],
        "Mileage": [
            ["Miles", *_CUSTOMERS],
            *([shop, *(20 + 9 * n + 7 * c for c in range(4))] for n, shop in enumerate(machines)),
        ],
        "Open orders": [
            [
                *("PO #", "Customer", "Part no.", "Description", "Op", "Process", "Qty (pcs)"),
                *("Cycle time (min)", "Setup (hr)", "Material available", "Due date", "Priority"),
                "Cert required",
            ],
            *_orders(),
        ],
    }


def planners_workbook():
    return workbook(**sheets())


def planners_mapping():
    kinds = {"Shops": "suppliers", "Machines": "offers", "Customers": "customers"}
    parts = [{"sheet": s, "kind": kinds.get(s, "orders"), "values": v} for s, v in UNSAID.items()]
    return {"sheets": parts, "between_suppliers": "40 mi"}
