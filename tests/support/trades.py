"""Two shops with no truck and a parcel carrier. S turns the order B, and P plates it in 3 days.

From Monday: turned by 12:12, collected at 16:00, at P on Tuesday at 12:00, plated by Friday at
12:00, collected at 16:00, and at the customer on Monday at 12:00.
"""

from tests.support.problems import at, step, week

ALL_WEEK = [
    {"days": ["mon", "tue", "wed", "thu", "fri", "sat", "sun"], "start": "00:00", "end": "24:00"}
]
PARCELS = {"id": "post", "name": "Post", "transit_days": 1, "base_charge": 10, "price_per_kg": 1}
LATHE = {"id": "F", "supplier": "S", "resource_type": "turning", "price_per_piece": 2}
PLATING = {"id": "V", "supplier": "P", "resource_type": "plating", "turnaround_days": 3}
PLATING |= {"price_per_kg": 3, "minimum_charge": 90}


def pins(id="B", **fields):
    steps = [step(hours=None, minutes_per_piece=6), step("plating", None, notes="8 microns")]
    terms = {"quantity": 40, "spares": 2, "weight_kg": 20, "steps": steps, "due": at(600)}
    return {"id": id, "customer": "C", "max_suppliers": 1} | terms | fields


def trade_market(**lists):
    return {
        "suppliers": [{"id": name, "trucks": 0, "dock": week("08:00", "17:00")} for name in "SP"],
        "customers": [{"id": "C"}],
        "carriers": [PARCELS],
        "offers": [LATHE | {"shifts": week()}, PLATING],
        "orders": [pins()],
    } | lists


def book_the_pins(api, **lists):
    api.post("/imports", trade_market(**lists))
    return api.book(id="first", start=at(0))
