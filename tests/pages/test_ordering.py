import pytest

from app.services.fair_share import Slots
from tests.support.browsers import browser_of
from tests.support.lathes import book_the_lathe, book_two_steps, set_clock
from tests.support.problems import at, furnace, market, network, offer, order, routed, step

TERMS = {"resource_type": "turning", "hours": 10, "volume": 1, "due": "2097-01-20"}


@pytest.fixture
def customer(api, service):
    set_clock(service, -2)
    offers = [offer(capabilities=["AS9100"]), furnace(capabilities=["AS9100", "vacuum"])]
    api.post("/imports", network(offers, [routed(due=at(0))]))
    api.delete("/orders/B")
    (browser := browser_of(api, "customer", "C")).open("/console/new-order")
    return browser


def placed(api):
    return api.items("/orders", status="open")


def test_a_part_is_ordered_with_its_steps_pieces_and_certificates(api, customer):
    customer.press("Add a step", TERMS, hours="", minutes_per_piece=6, quantity=50, part="Pin")
    third = {"resource_type.3": "hardening", "hours.3": 2, "needs.3": '["vacuum"]'}
    assert "About 720.00" in customer.press("Get an estimate", third | {"requires.1": "AS9100"})
    assert "The order is placed" in customer.press("Place the order")
    (own,) = placed(api)
    assert (own["part"], own["quantity"], own["requires"]) == ("Pin", 50, ["AS9100"])
    steps = [(s["resource_type"], s["minutes_per_piece"], s["requires"]) for s in own["steps"]]
    assert steps == [("turning", 6, []), ("hardening", None, ["vacuum"])]
    assert own["due"] == "2097-01-20T23:59:59Z"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"resource_type": "Turnning"}, "No shop offers 'Turnning'. Did you mean 'turning'?"),
        ({"resource_type": "Turnning", "anyway": 1}, "No shop offers 'Turnning'"),
        ({"step_notes": "x" * 9_000}, "Notes for its shop: String should have at most"),
        ({"hours.2": 1}, "Step 2, Process: Field required"),
        ({"due": "next week"}, "Due by the end of: Input should be a date"),
        ({"quantity": "1e999"}, "Pieces: Input should be a valid integer"),
        ({"needs": "[[" * 5_000}, "Input should be a list"),
        ({"due": "0001-01-01"}, "years 1970 to 9999"),
    ],
)
def test_a_bad_order_is_refused_by_its_field_and_keeps_what_was_typed(api, customer, change, words):
    assert words in customer.press("Place the order", TERMS | change, part="Kept")
    assert (customer.status, placed(api), 'value="Kept"' in customer.html) == (422, [], True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"due": "2096-12-01"}, "The due date has passed"),
        ({"due": "2097-01-07", "hours": 40}, "The earliest arrival is Tue 8 Jan 16:00"),
        ({"due": "2097-01-07", "hours": 40, "latest": "2097-01-30"}, "1 day late"),
    ],
)
def test_an_order_that_cannot_be_on_time_is_placed_only_after_a_warning(
    api, customer, change, words
):
    assert words in customer.press("Place the order", TERMS | change)
    assert placed(api) == []
    customer.press("Place it anyway")
    assert len(placed(api)) == 1


@pytest.mark.parametrize(
    "fields",
    [
        order(quantity=7, hours=None, minutes_per_piece=1.234567, setup_hours=0, wait_hours=2),
        routed(steps=[step(" Turning ", requires=["a", "b"]), step("gone", 1)], requires=["x y"]),
        order(notes="\nOne\r\n two\n", ready=at(1.5), latest=at(300), min_share=0.3, priority=2),
    ],
)
def test_saving_a_form_changes_only_what_was_edited(api, customer, fields):
    stated = {name: value for name, value in fields.items() if value is not None}
    before = api.post("/orders", stated | {"id": "own"})
    customer.open("/console/orders/own/edit")
    assert "Saved" in customer.press("Save the changes", reference="PO-2")
    after = api.get("/orders/own")
    assert {name for name in after if after[name] != before[name]} == {"reference", "version"}


def test_steps_are_added_changed_and_dropped(api, customer):
    api.post("/orders", order("own"))
    for change, expected in (
        ({"hours": "", "minutes_per_piece": 30, "quantity": 4}, (2, 0)),
        ({"hours": 3, "minutes_per_piece": ""}, (3, 0)),
        ({"resource_type.2": "hardening", "hours.2": 5}, (8, 2)),
        ({"resource_type": "", "hours": ""}, (5, 1)),
    ):
        customer.open("/console/orders/own/edit")
        assert "Saved" in customer.press("Save the changes", change)
        own = api.get("/orders/own")
        assert (own["hours"], len(own["steps"] or ())) == expected


def test_an_edit_asks_before_it_frees_a_booking_and_never_undoes_anothers(api, service):
    set_clock(service, -2)
    book_the_lathe(api)
    (customer := browser_of(api, "customer", "C")).open("/console/orders/B/edit")
    api.patch("/orders/B", {"part": "Theirs"})
    assert "has changed" in customer.press("Save the changes", reference="PO-1")
    assert "This change frees the booking" in customer.press("Save the changes", hours=20)
    assert api.get("/orders/B")["status"] == "allocated"
    assert "The order has changed its work" in customer.press("Free it and save")
    assert [api.get("/orders/B")[name] for name in ("status", "hours", "part")] == [
        "open",
        20,
        "Theirs",
    ]
    customer.open("/console/orders/B/edit")
    assert "That due date has passed" in customer.press("Save the changes", due="2096-01-01")


def test_an_order_is_cancelled_before_its_work_starts_and_closed_after(api, service):
    set_clock(service, -1)
    book_two_steps(api, quantity=10)
    customer = browser_of(api, "customer", "C")
    assert "Cancel the order" in customer.open("/console/orders/B")
    set_clock(service, 4)
    assert "Cancel the order" not in customer.open("/console/orders/B")
    assert "Kept of turning: 4 pieces Price: 1,320.00 \u2192 460.00" in customer.press(
        "Close it short"
    )
    assert api.get("/orders/B")["closed_at"] is None
    page = customer.press("Close it")
    assert "Price: 1,320.00 \u2192 460.00" in page
    assert all(own in page for own in ("was closed short", "Truck to C", "hardening 4 h dropped"))
    assert "gives up" not in page


def test_the_history_explains_a_price_that_changes_with_a_shared_truck(api, service):
    set_clock(service, -1)
    api.post("/imports", market(orders=[order(), order("twin")]))
    api.book(start=at(0))
    api.post("/orders/twin/cancel")
    page = browser_of(api, "customer", "C").open("/console/orders/B")
    assert "shared trip's freight has changed. Price: 1,030.00 \u2192 1,060.00" in page


def test_an_order_whose_begun_lot_is_given_back_can_be_closed(api, service):
    set_clock(service, -1)
    book_the_lathe(api)
    set_clock(service, 3)
    api.post("/lots/first.L1/decline")
    (customer := browser_of(api, "customer", "C")).open("/console/orders/B")
    assert "Kept of turning: 3 h" in customer.press("Close it short")


def test_an_order_can_be_placed_while_others_hold_all_the_estimates(api, service, customer):
    service.estimates = Slots("estimates", each=0, in_all=0)
    customer.press("Place the order", TERMS)
    assert (customer.status, placed(api)) == (429, [])
    assert "The order is placed" in customer.press("Place it anyway")


def test_one_shops_many_capabilities_do_not_crowd_out_the_common_ones(api, customer):
    api.patch("/offers/F", {"capabilities": ["AS9100", *(f"A{n}" for n in range(99))]})
    assert "AS9100" in customer.open("/console/new-order")
    customer.press("Place the order", TERMS | {"requires.another": "A98"})
    assert placed(api)[0]["requires"] == ["A98"]


def test_an_overdue_order_that_is_taken_late_is_planned_by_a_default_round(api, customer):
    page = customer.press("Place the order", TERMS | {"due": "2096-12-01"})
    assert page.startswith("New order The order is not placed yet")
    customer.press("Place it, and take it late, until Mon 14 Jan")
    api.book()
    assert [own["latest"] for own in api.items("/orders", status="allocated")] == [
        "2097-01-14T23:59:59Z"
    ]


def test_blank_steps_can_be_laid_out_first(customer):
    customer.press("Add a step")
    assert "Step 4" in customer.press("Add a step")


def test_the_history_of_an_order_that_was_never_booked_has_its_edits(api, customer):
    api.post("/orders", order("own", quantity=25))
    api.patch("/orders/own", {"quantity": 30, "due": at(24)})
    api.delete("/orders/own")
    page = customer.open("/console/orders/own")
    assert "cancelled. Sun 6 Jan 22:00 The order was edited." in page
    assert "Due: Tue 15 Jan 08:00 \u2192 Tue 8 Jan 00:00 Pieces: 25 \u2192 30" in page
