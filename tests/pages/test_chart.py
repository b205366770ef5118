import re

import pytest

from app.console.gantt import bars as drawing
from tests.support.browsers import browser_of
from tests.support.lathes import book_two_steps, down, set_clock
from tests.support.problems import at, market, offer, order

BAR = re.compile(
    r'<svg x="([\d.]+)%" y="4" width="([\d.]+)%" height="20" class="bar ([^"]*)"'
    r'(?: data-order="([^"]*)")?'
)


def lots_in(browser, path):
    browser.open(path)
    return [
        (name, style, float(x), float(width))
        for x, width, style, name in BAR.findall(browser.html)
        if name
    ]


@pytest.fixture
def operator(api, service):
    set_clock(service, -1)
    return browser_of(api)


def test_a_busy_machine_shows_all_its_work_whatever_is_listed_or_searched(api, operator):
    orders = [order(f"B{n}", f"C{n}", hours=1, due=at(160)) for n in range(60)]
    api.post("/imports", market(orders=orders))
    api.book(start=at(0))
    api.post("/orders", order("new", "C1", due=at(160)))
    api.allocate(id="next", start=at(0))
    for path in ("schedule", "schedule?search=B59", "schedule?pick=B3&zoom=week&from=2097-01-07"):
        assert len(lots_in(operator, f"/console/{path}")) == 60, path
    picked = [
        name
        for name, style, *_ in lots_in(operator, "/console/schedule?search=B59")
        if "faint" not in style
    ]
    assert picked == ["B59"]
    assert len(lots_in(operator, "/console/jobs/next?zoom=week&from=2097-01-07")) == 61


def test_lots_too_thin_to_tell_apart_still_fill_their_time(api, operator, monkeypatch):
    monkeypatch.setattr(drawing, "_MOST_BARS", 5)
    api.post("/imports", market([offer()], [order(f"B{n}", hours=1) for n in range(10)]))
    api.book(start=at(0))
    operator.open("/console/schedule?zoom=month&from=2097-01-07")
    ((x, width, *_),) = (bar for bar in BAR.findall(operator.html) if bar[2] == "busy")
    assert (float(x), float(width)) == (0, pytest.approx(100 * 10 / 672, abs=0.1))


def test_bars_and_the_now_line_stand_at_their_expected_times(api, service, operator):
    book_two_steps(api)
    down(api, 2, 4)
    set_clock(service, 6)
    bars = lots_in(operator, "/console/schedule?zoom=day")
    assert [(x, width) for *_, x, width in bars] == [(0, 50), (54.17, 16.66)]
    assert '<line class="now" x1="25.0%"' in operator.html
    assert "Mon 7 Jan" in operator.html
    assert lots_in(operator, "/console/schedule?zoom=day&from=2097-01-08") == []


def test_an_order_has_one_colour_for_everyone_and_a_path_through_its_trucks(api, operator):
    api.post(
        "/imports",
        market([offer("G", "U", hours=0)], [order(f"o{n}", hours=999) for n in range(4)]),
    )
    book_two_steps(api)
    shop, customer = browser_of(api, "supplier", "T"), browser_of(api, "customer", "C")
    views = [
        (operator, "schedule"),
        (operator, "jobs/first"),
        (shop, "schedule"),
        (customer, "orders/B"),
    ]
    assert {style for who, path in views for _, style, *_ in lots_in(who, f"/console/{path}")} == {
        "c5"
    }
    for who, path, links in (
        (operator, "schedule?pick=B", 3),
        (customer, "orders/B", 3),
        (shop, "schedule?pick=B", 1),
    ):
        who.open(f"/console/{path}")
        assert who.html.count('<line class="link"') == links, path
