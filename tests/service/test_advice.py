from tests.support.lathes import down, replan, set_clock
from tests.support.problems import at, market, offer, order
from workers import job

OFFERS = [
    offer("I", price_per_hour=118),
    *(offer(f"R{n}", f"T{n}", price_per_hour=100 + n) for n in range(3)),
]


def told(api):
    return {own["offer"]: (own["reason"], own["cut"]) for own in api.items("/advice")}


def test_a_shop_is_told_of_its_own_machines_once_the_plan_is_accepted(api):
    api.post("/imports", market(OFFERS))
    shop, proposed = api.for_party("supplier", "S"), api.allocate(start=at(0))
    assert told(shop) == told(api) == {}
    api.post(f"/allocations/{proposed}/accept")
    assert told(shop) == {"I": ("price", {"from_percent": 10, "to_percent": 20})}
    assert (set(told(api)), shop.items("/advice", offer="R1")) == ({"I", "R1", "R2"}, [])
    api.delete("/offers/I")
    assert told(shop) == {}


def test_advice_outlasts_repairs_and_rounds_for_other_work_but_not_a_win_or_a_week(api, service):
    set_clock(service, -500)
    api.post("/imports", market([*OFFERS, offer("M", resource_type="milling")]))
    api.book(start=at(0))
    first = told(api)

    def round_for(name, kind, **wish):
        api.post("/orders", order(name, resource_type=kind))
        api.book(start=at(0), **wish)
        return told(api)

    down(api, 0, 1, "R0")
    replan(api, 0, orders=[])
    assert (told(api), first["M"]) == (first, ("no_demand", None))
    assert round_for("milled", "milling") == {name: first[name] for name in ("I", "R1", "R2")}
    api.patch("/offers/I", {"price_per_hour": 50})
    assert "I" not in round_for("turned", "turning", replan=True)
    set_clock(service, -300)
    assert round_for("more", "milling")["R1"] == ("no_demand", None)


def test_a_plan_is_kept_when_its_advice_runs_out_of_time(api, monkeypatch):
    monkeypatch.setattr(job, "_SECONDS_TO_ADVISE", -1)
    api.post("/imports", market(OFFERS))
    api.book(start=at(0))
    assert (api.get("/orders/B")["status"], told(api)) == ("allocated", {})


def test_a_rate_that_is_withdrawn_before_it_is_booked_tells_nobody_anything(api):
    api.post("/imports", market([*OFFERS, offer("bait", price_per_hour=50)]))
    proposed = api.allocate(start=at(0))
    api.delete("/offers/bait")
    api.post(f"/allocations/{proposed}/accept", {"partial": True})
    assert told(api) == {}


def test_a_machine_that_a_repair_gives_work_is_no_longer_called_idle(api):
    api.post("/imports", market(OFFERS))
    api.book(start=at(0))
    down(api, 0, 500, "R0")
    replan(api, 0, orders=[])
    assert set(told(api)) == {"I", "R2"}
