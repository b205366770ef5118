import pytest

from millpool import Problem, SolveOptions, solve
from tests.support.lathes import book_the_lathe, down, outlook, price, replan, work
from tests.support.problems import (
    at,
    decisions,
    furnace,
    market,
    network,
    offer,
    order,
    routed,
    step,
    supplier,
    week,
)


def test_after_a_short_outage_nothing_changes_hands(api):
    book_the_lathe(api)
    down(api, 10, 14)
    assert outlook(api) == (at(45), False)
    plan = replan(api, 10)
    assert {change["why"] for change in plan["changes"]} == {"outage", "held_up"}
    assert (work(api), outlook(api), price(api)) == ([("F", 40, 0, 44)], (at(45), False), "4060.00")


def test_after_a_long_outage_what_is_made_stays_and_the_rest_moves(api):
    book_the_lathe(api)
    down(api, 10, 500)
    assert outlook(api) == (at(531), True)
    assert [found["id"] for found in api.items("/orders", at_risk=True)] == ["B"]
    plan = replan(api, 10)
    assert work(api) == [("F", 10, 0, 10), ("G", 30, 10, 40)]
    assert (outlook(api), price(api, part="production")) == ((at(41), False), "4600.00")
    assert [api.get(f"/offers/{name}")["free_hours"] for name in "FG"] == [90, 70]
    cut = next(change for change in plan["changes"] if change["id"] == "first.L1")
    assert (cut["before"]["work_hours"], cut["after"]["work_hours"]) == (40, 10)
    assert (cut["why"], cut["price_before"], cut["price_after"]) == (
        "less_late",
        "4060.00",
        "4720.00",
    )
    assert (api.items("/orders", at_risk=True), replan(api, 10)["changes"]) == ([], [])


def test_with_no_other_shop_an_order_stays_booked_as_early_as_it_can_be(api):
    book_the_lathe(api, rival=False)
    down(api, 10, 100)
    plan = replan(api, 10)
    assert (plan["unplaced"], plan["orders"][0]["days_late"]) == ([], 3)
    assert (api.get("/orders/B")["status"], outlook(api)) == ("allocated", (at(131), True))


def test_an_order_with_slack_gives_way_to_a_rush_order_and_keeps_its_machine_and_price(api):
    book_the_lathe(api, rival=False, due=at(60 * 24))
    api.patch("/offers/F", {"price_per_hour": 150})
    api.post("/orders", order("rush", hours=20, due=at(24)))
    assert api.plan(api.allocate(start=at(0)))["unplaced"][0]["order"] == "rush"
    assert api.plan(api.allocate(start=at(0), replan=True))["unplaced"][0]["order"] == "rush"
    plan = replan(api, 0, freeze_hours=0)
    assert work(api) == [("F", 20, 0, 20), ("F", 40, 20, 60)]
    assert (price(api), price(api, "rush")) == ("4060.00", "3060.00")
    assert {(c["order"], c["why"]) for c in plan["changes"]} == {("B", "gave_way")}


def test_with_nothing_new_nothing_changes(api):
    book_the_lathe(api)
    api.patch("/offers/G", {"price_per_hour": 1})
    before = api.items("/lots")
    for start in (0, 10, 100):
        assert replan(api, start, freeze_hours=0)["changes"] == []
    assert api.items("/lots") == before


@pytest.fixture
def database_kind():
    """The rules are the same on both databases, which the other tests of booked work run on."""
    return "sqlite"


def test_no_booked_order_is_made_late_for_a_new_one_of_any_priority(api):
    book_the_lathe(api, rival=False, due=at(60))
    api.post("/orders", order("rush", hours=20, due=at(24), priority=1))
    plan = replan(api, 0, freeze_hours=0)
    assert (plan["changes"], plan["unplaced"][0]["order"]) == ([], "rush")


def test_a_new_order_that_can_wait_moves_nothing(api):
    book_the_lathe(api, rival=False, due=at(900))
    api.post("/orders", order("patient", due=at(900)))
    assert replan(api, 0, freeze_hours=0)["changes"] == []
    assert work(api) == [("F", 40, 0, 40), ("F", 10, 40, 50)]


def test_only_the_rush_order_of_two_new_ones_goes_before_booked_work(api):
    book_the_lathe(api, rival=False, due=at(900))
    orders = [order("rush", hours=5, due=at(9)), order("patient", "D", due=at(900))]
    api.post("/imports", market([offer()], orders) | {"offers": []})
    replan(api, 0, freeze_hours=0)
    assert work(api) == [("F", 5, 0, 5), ("F", 40, 5, 45), ("F", 10, 45, 55)]


def test_what_is_made_is_whole_pieces_and_the_rest_has_a_set_up_of_its_own(api):
    book_the_lathe(api, quantity=10, lathe={"setup_hours": 1})
    api.patch("/offers/G", {"setup_hours": 2})
    down(api, 11, 500)
    replan(api, 11)
    lots = {lot["offer"]: lot for lot in api.items("/lots")}
    figures = [
        (lots[n]["pieces"], lots[n]["machine_hours"], lots[n]["production_cost"]) for n in "FG"
    ]
    assert figures == [(2, 9, "900.00"), (8, 34, "4080.00")]


def test_work_that_is_given_back_may_go_to_the_shops_other_machine_and_never_returns(api):
    book_the_lathe(api, due=at(900))
    api.post("/offers", offer("F2", price_per_hour=110))
    api.post("/lots/first.L1/progress", {"done_hours": 5, "at": at(10)})
    api.post("/lots/first.L1/decline")
    assert outlook(api) == (None, True)
    assert {change["why"] for change in replan(api, 10)["changes"]} == {"given_back"}
    assert work(api) == [("F", 5, 0, 10), ("F2", 35, 10, 45)]
    assert price(api, part="transport") == "60.00"
    assert api.delete("/lots/first.L1/decline", status=409)["code"] == "moved"
    api.post(f"/lots/{api.items('/lots', offer='F2')[0]['id']}/decline")
    replan(api, 10)
    assert [lot[:2] for lot in work(api)] == [("F", 5), ("G", 35)]


def test_work_that_no_machine_takes_stays_booked_and_at_risk(api):
    book_the_lathe(api, rival=False)
    api.post("/lots/first.L1/decline")
    api.delete("/offers/F")
    plan = replan(api, 0)
    assert (plan["stranded"], plan["changes"], outlook(api)) == (["B"], [], (None, True))
    api.post("/offers", offer("new"))
    assert (replan(api, 0)["stranded"], outlook(api)) == ([], (at(41), False))


def test_the_rest_is_shared_out_where_no_one_machine_is_in_time(api):
    book_the_lathe(api, due=at(42))
    api.post("/offers", offer("G2", "T", price_per_hour=130))
    down(api, 10, 500)
    replan(api, 22)
    assert [lot[:2] for lot in work(api)] == [("F", 10), ("G", 15), ("G2", 15)]
    assert not outlook(api)[1]


def test_moved_work_keeps_to_exclusions_and_capabilities(api):
    book_the_lathe(api, requires=["AS9100"], lathe={"capabilities": ["AS9100"]})
    down(api, 10, 500)
    replan(api, 10)
    assert [lot[0] for lot in work(api)] == ["F"]
    api.patch("/offers/G", {"capabilities": ["AS9100"]})
    api.patch("/orders/B", {"excluded_suppliers": ["T"]})
    replan(api, 10)
    assert [lot[0] for lot in work(api)] == ["F"]


def test_a_late_order_changes_its_turn_before_any_work_changes_machine(api):
    orders = [order("slack", hours=20, due=at(900))]
    api.post("/imports", market([offer(), offer("G", "T", price_per_hour=120)], orders))
    api.book(start=at(0))
    api.post("/orders", order("tight", due=at(35)))
    api.book(start=at(0))
    down(api, 0, 10)
    assert outlook(api, "tight") == (at(41), True)
    replan(api, 0, freeze_hours=0)
    assert (work(api), outlook(api, "tight")) == (
        [("F", 10, 10, 20), ("F", 20, 20, 40)],
        (at(21), False),
    )


def test_other_work_leaves_the_only_machine_that_a_late_order_can_use(api):
    offers = [offer(capabilities=["5-axis"]), offer("G", "T", price_per_hour=120)]
    api.post("/imports", market(offers, [order("plain", hours=30, due=at(45))]))
    api.book(start=at(0))
    api.post("/orders", order("special", requires=["5-axis"], due=at(45)))
    api.book(start=at(0))
    down(api, 0, 12)
    replan(api, 0, freeze_hours=0)
    assert [lot[:2] for lot in work(api)] == [("F", 10), ("G", 30)]
    assert api.items("/orders", at_risk=True) == []


def test_a_truck_does_not_wait_for_a_stalled_lot_where_that_makes_another_order_late(api):
    offers = [offer(), offer("M", resource_type="milling")]
    orders = [order(due=at(900)), order("milled", resource_type="milling", due=at(20))]
    api.post("/imports", market(offers, orders))
    api.book(start=at(0))
    prices = price(api), price(api, "milled")
    down(api, 5, 100)
    assert outlook(api, "milled") == (at(106), True)
    replan(api, 5)
    assert (outlook(api, "milled"), outlook(api)) == ((at(11), False), (at(106), False))
    assert (price(api), price(api, "milled")) == prices


def book_turning_and_hardening(api, **terms):
    """S turns from 0 to 10, and T hardens from 11 to 31. U's furnace is dearer."""
    offers = [offer(), furnace(), furnace("H2", "U", price_per_hour=60)]
    steps = [step(), step("hardening", 20)]
    api.post("/imports", network(offers, [routed(steps=steps, quantity=20, due=at(48), **terms)]))
    api.book(id="first", start=at(0))


def trips(api):
    return sorted((trip["supplier"], trip["to"]) for trip in api.items("/transfers"))


def test_goods_that_have_not_left_go_straight_to_the_new_shop(api):
    book_turning_and_hardening(api)
    down(api, 0, 500, "H")
    replan(api, 5)
    assert (work(api), trips(api)) == ([("F", 10, 0, 10), ("H2", 20, 11, 31)], [("S", "U")])


def test_goods_at_a_broken_machine_are_forwarded_and_only_the_sender_is_told_that_price(api):
    book_turning_and_hardening(api)
    down(api, 16, 500, "H")
    plan = replan(api, 16)
    assert work(api) == [("F", 10, 0, 10), ("H", 5, 11, 16), ("H2", 15, 17, 32)]
    assert (trips(api), outlook(api)) == ([("S", "T"), ("T", "U")], (at(33), False))
    assert price(api) == plan["cost"]["total"] == "2390.00"
    assert [entry["revenue"] for entry in plan["suppliers"]] == ["1060.00", "370.00", "960.00"]
    receiver, customer = api.for_party("supplier", "U"), api.for_party("customer", "C")
    ((lot,), (forwarding,)) = receiver.items("/lots"), receiver.items("/transfers")
    assert (lot["from_supplier"], lot["transport_cost"], forwarding["cost"]) == ("T", "60.00", None)
    assert customer.get(f"/transfers/{forwarding['id']}")["lots"] == [lot["id"]]
    for delivery in api.items("/deliveries"):
        api.post(f"/deliveries/{delivery['id']}/deliver")
    assert api.get("/orders/B")["status"] == "delivered"
    assert {work["status"] for work in api.items("/lots") + api.items("/transfers")} == {
        "delivered"
    }


def test_a_later_step_waits_whole_for_both_parts_of_the_step_before(api):
    book_turning_and_hardening(api)
    api.post("/offers", offer("F2", "U", price_per_hour=110))
    down(api, 4, 500)
    replan(api, 4)
    assert work(api) == [("F", 4, 0, 4), ("F2", 6, 4, 10), ("H", 20, 11, 31)]
    assert trips(api) == [("S", "T"), ("U", "T")]


def test_two_steps_move_together_where_neither_would_help_alone(api):
    book_turning_and_hardening(api)
    api.post("/offers", offer("F2", "U", price_per_hour=110))
    for name in "FH":
        down(api, 0, 500, name)
    replan(api, 0)
    assert ([lot[0] for lot in work(api)], trips(api)) == (["F2", "H2"], [])


def test_a_run_of_several_truckloads_gives_way_as_one(api):
    book_the_lathe(api, rival=False, lathe={"setup_hours": 1}, volume=20, due=at(900))
    api.post("/orders", order("rush", hours=4, due=at(8)))
    replan(api, 0, freeze_hours=0)
    assert [lot[2:] for lot in work(api)] == [(0, 5), (5, 26), (26, 46)]
    assert not any("resetup_hours" in lot for lot in api.items("/lots"))


def test_shifts_and_docks_hold_for_work_that_gives_way(api):
    shop = supplier(dock=week())
    api.post("/imports", market([offer(shifts=week())], [order(hours=16, due=at(900))], [shop]))
    api.book(start=at(0))
    api.post("/orders", order("rush", hours=6, due=at(20)))
    replan(api, 0, freeze_hours=0)
    assert (work(api), outlook(api)) == ([("F", 6, 8, 14), ("F", 16, 14, 62)], (at(63), False))


def test_a_new_lot_with_a_set_up_does_not_pause_around_a_booked_one(api):
    api.post("/imports", market([offer(setup_hours=1)]))
    api.book(start=at(6))
    api.post("/imports", {"orders": [order("long"), order("short", hours=4, due=at(7))]})
    api.book(start=at(0))
    assert [lot[2:] for lot in work(api)] == [(0, 5), (6, 17), (17, 28)]


def test_the_frozen_problem_of_a_replan_replays_to_the_same_plan(api):
    book_the_lathe(api)
    down(api, 10, 500)
    api.post("/orders", order("new"))
    job = api.allocate(replan=True, start=at(10))
    problem = Problem(**api.get(f"/allocations/{job}/problem"))
    replayed = solve(problem, SolveOptions(max_iterations=10), threads=1).model_dump(mode="json")
    assert decisions(replayed) == decisions(api.plan(job))
    assert "booked" in api.post("/imports?dry_run=true", {"booked": {}})["ignored"]


def test_a_machine_that_gave_work_back_and_was_withdrawn_stops_no_later_replan(api):
    book_the_lathe(api)
    api.post("/lots/first.L1/decline")
    replan(api, 0)
    api.delete("/offers/F")
    assert replan(api, 0)["changes"] == []


def test_what_is_made_is_billed_by_the_rules_of_its_booking(api):
    book_the_lathe(api)
    down(api, 1, 500)
    replan(api, 1, rules={"billing_step_hours": 8})
    assert api.get("/lots/first.L1")["production_cost"] == "100.00"
