"""Programs keep working and stored data keeps opening, for every release that is kept."""

import copy
import sqlite3
from contextlib import closing

import psycopg
import pytest

from millpool import Problem, StatedPlan, check_plan
from tests.support.api import Api
from tests.support.problems import ROOT, at, read
from tests.support.releases import RELEASES
from tests.support.surface import breaks, public_surface

each_release = pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda p: p.name)


@pytest.fixture
def database_url(empty_database_url, release):
    """The database as that release left it. The `service` fixture then migrates it."""
    if empty_database_url.startswith("sqlite"):
        with closing(sqlite3.connect(empty_database_url.removeprefix("sqlite:///"))) as database:
            database.executescript((release / "sqlite.sql").read_text())
    else:
        with psycopg.connect(empty_database_url) as database:
            database.execute((release / "postgresql.sql").read_text())
    return empty_database_url


def without_additions(now, then):
    """Later releases may add fields, and nothing else."""
    if isinstance(then, dict) and isinstance(now, dict):
        return {name: without_additions(now[name], then[name]) for name in then if name in now}
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return list(map(without_additions, now, then))
    return now


@each_release
def test_a_released_database_migrates_reads_back_whole_and_goes_on(api, service, release):
    kept = read(release / f"{service.database.engine.name}.json")
    for path, then in kept["answers"].items():
        assert without_additions(api.get(path), then) == then, path
    assert [o["id"] for o in Api(api.http, kept["supplier_key"]).items("/offers")] == ["lathe"]
    api.post("/allocations/proposed/accept")
    assert api.get("/orders/waiting")["status"] == "allocated"


@each_release
def test_work_that_a_release_booked_is_forecast_and_planned_again(api, release):
    rules = {"start": at(0), "replan": True, "orders": []}
    assert api.plan(api.book(**rules))["changes"] == []
    (lot, *_) = (x for x in api.items("/lots", status="booked") if x["offer"] == "night")
    order = f"/orders/{lot['order']}"
    assert api.get(order)["expected_arrival"] == api.get(order)["placement"]["arrival"]
    api.post("/offers/night/outages", {"start": at(0), "end": at(900)})
    api.patch("/offers/lathe", {"free_hours": 50})
    assert api.get(order)["at_risk"]
    api.book(**rules)
    assert api.items("/orders", at_risk=True) == []
    assert lot["id"] in [moved.get("replaces") for moved in api.items("/lots", offer="lathe")]


@each_release
def test_released_problem_and_plan_files_still_open_and_agree(release):
    answers = read(release / "sqlite.json")["answers"]
    for job in ("booked", "proposed"):
        problem, plan = (answers[f"/allocations/{job}/{name}"] for name in ("problem", "plan"))
        verdict = check_plan(Problem(**problem), StatedPlan(**plan))
        assert (verdict.violations, str(verdict.cost.total)) == ((), plan["cost"]["total"])


@each_release
def test_no_released_route_field_command_setting_or_name_is_broken(application, release):
    assert list(breaks(read(release / "openapi.json"), application.openapi())) == []
    assert set(read(release / "names.json")) <= set(public_surface())


def test_the_committed_openapi_document_is_current(application):
    assert read(ROOT / "docs" / "openapi.json") == application.openapi(), "Run `make openapi`"


@pytest.mark.parametrize(
    ("path", "value", "named"),
    [
        ("paths|/v1/lots|get", None, "GET /v1/lots is gone"),
        ("paths|/v1/orders|post|x-roles", ["operator"], "closed to"),
        ("paths|/v1/orders|post|responses|201", None, "no longer answers 201"),
        ("components|schemas|StoredOrder|properties|status", None, "status is gone"),
        ("components|schemas|Cost|properties|total|type", "number", "total changed its type"),
        ("components|schemas|NewOrder|required", ["priority"], "is required"),
        ("components|schemas|NewOffer|properties|setup_hours|maximum", 5, "tighter maximum"),
        ("components|schemas|AllocationRequest|properties|algorithm|enum", ["ga"], "lost a value"),
        ("components|schemas|AllocationRequest|properties|seed|default", 1, "its default"),
    ],
)
def test_each_kind_of_break_is_caught(application, path, value, named):
    changed = parent = copy.deepcopy(application.openapi())
    *steps, last = path.split("|")
    for step in steps:
        parent = parent[step]
    if value is None:
        del parent[last]
    else:
        parent[last] = value
    assert any(named in found for found in breaks(application.openapi(), changed))
