"""A row that is sent again does not undo a cancellation, whatever happened in between."""

from types import SimpleNamespace

import pytest

from millpool.domain.model import values
from tests.support.problems import at, market

ROWS = {
    "orders": {
        "customer": "C",
        "resource_type": "turning",
        "hours": 10,
        "volume": 1,
        "due": at(99),
    },
    "offers": {"supplier": "S", "resource_type": "turning", "hours": 10, "price_per_hour": 0.1},
}
EDITS = {
    "orders": {"hours": 12, "priority": 1, "due": at(120)},
    "offers": {
        "hours": 12,
        "shifts": {"weekly": [{"days": ["mon"], "start": "08:00", "end": "09:00"}]},
    },
}


@pytest.fixture(params=["orders", "offers"])
def kind(request, api):
    api.post("/imports", market() | {"orders": [], "offers": []})
    return request.param


def send(api, kind, **fields):
    return api.post("/imports", {kind: [ROWS[kind] | fields]})


def edit_and_end(api, kind, *edits):
    (record,) = api.items(f"/{kind}", status="open")
    for edit in edits:
        api.patch(f"/{kind}/{record['id']}", edit)
    api.delete(f"/{kind}/{record['id']}")


@pytest.mark.parametrize("renaming", [{}, {"reference": "R-2"}], ids=["", "renamed"])
@pytest.mark.parametrize("name", [{"reference": "R"}, {"id": "R"}], ids=["reference", "id"])
def test_the_first_row_does_not_revive_a_record_that_was_edited_and_then_ended(
    api, kind, name, renaming
):
    send(api, kind, **name)
    edit_and_end(api, kind, EDITS[kind], renaming)
    report = send(api, kind, **name)
    assert (report[kind]["unchanged"], api.items(f"/{kind}", status="open")) == (1, [])
    assert report["notes"][0].endswith("and stays so")


def test_nor_does_any_row_that_it_or_an_earlier_namesake_ever_had(api, kind):
    send(api, kind, reference="R", hours=1)
    send(api, kind, reference="R", hours=2)
    edit_and_end(api, kind, {"hours": 3})
    revived = send(api, kind, reference="R", hours=4)
    assert revived[kind]["created"] == 1
    assert revived["notes"][0].endswith("it is added again")
    edit_and_end(api, kind, *({"hours": hours} for hours in range(20, 125)))
    for hours in (1, 2, 3, 4):
        assert send(api, kind, reference="R", hours=hours)[kind]["unchanged"] == 1
    assert api.items(f"/{kind}", status="open") == []


def test_a_long_calendar_is_not_read_again_for_each_edit_or_repeated_row(api, monkeypatch):
    api.post("/imports", market() | {"orders": [], "offers": []})
    windows, read = [{"start": at(0), "end": at(1)}], []
    send(api, "offers", reference="R", windows=windows)
    edit_and_end(api, "offers", *({"hours": hours} for hours in range(20, 40)))
    monkeypatch.setattr(
        values, "_RFC_3339", SimpleNamespace(fullmatch=lambda t: not read.append(t))
    )
    rows = [ROWS["offers"] | {"reference": "R", "hours": 99}] * 10
    assert api.post("/imports", {"offers": rows}, status=422)["errors"][0]["code"] == "duplicate"
    assert read.count(at(1)) == 2  # As it stands, and as it was created.
