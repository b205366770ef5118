"""The mapping page says how each column is read."""

import re

from tests.support.browsers import browser_of
from tests.support.problems import market

CARD = "Shop,Process,Price,Turnaround,Colour\nS,nickel,{},3 days,grey"


def test_a_rate_that_the_cells_state_is_shown_and_holds_for_no_later_file(api):
    api.post("/imports", market())
    planner, files = browser_of(api), {"file": ("rates.csv", CARD.format("$1/lb").encode())}
    sent = planner.http.post("/console/upload", data={"csrf": planner.csrf}, files=files)
    planner.html = sent.text
    chosen = re.findall(r"<option[^>]* selected>(Price[^<]*)", planner.html)
    assert chosen == ["Price by weight (as the cells say)"]
    assert "per lb (as the cells say)" in planner.html
    assert "as price_per_kg (per lb)" in planner.press("Import")
    refusal = api.post("/imports", content=CARD.format("2"), status=422)
    assert "Nothing says what this is the price of" in refusal["detail"]
