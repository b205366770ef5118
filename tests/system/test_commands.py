import json
import socket
from types import SimpleNamespace

import pytest

from app.cli import serving
from millpool import MillpoolError
from tests.support.problems import DATA, PAPER_FILE, PUBLISHED_PLAN_FILE, market, offer, order, read
from tests.support.processes import millpool


def test_check_passes_the_published_plan():
    result = millpool("check", PAPER_FILE, PUBLISHED_PLAN_FILE)
    assert result.returncode == 0
    assert (
        "302,380.00 = production 281,170.00 + transport 19,080.00 + holding 2,130.00"
        in result.stdout
    )
    assert "68.09%" in result.stdout


def test_check_names_the_broken_rule_and_exits_1(tmp_path):
    plan = read(PUBLISHED_PLAN_FILE)
    plan["deliveries"][0]["truck"] = 2
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    result = millpool("check", PAPER_FILE, tmp_path / "plan.json")
    assert result.returncode == 1
    assert "trucks: M1 has no truck 2" in result.stdout


def test_solve_writes_a_plan_that_check_passes(tmp_path):
    solved = millpool(
        "solve", PAPER_FILE, "--max-iterations", 20, "--output", "plan.json", cwd=tmp_path
    )
    assert (solved.returncode, solved.stderr) == (0, "")
    assert "Orders placed: 12 of 12" in solved.stdout
    assert millpool("check", PAPER_FILE, "plan.json", cwd=tmp_path).returncode == 0
    assert [path.name for path in tmp_path.iterdir()] == ["plan.json"]


def test_a_partial_plan_exits_0_with_its_reason():
    result = millpool("solve", DATA / "edge" / "due-too-soon.json")
    assert result.returncode == 0
    assert "cannot_meet_due_date" in result.stdout


def test_a_users_text_is_not_read_as_markup(tmp_path):
    (tmp_path / "p.json").write_text(json.dumps(market([offer()], [order("[red]:smile:")])))
    assert "[red]:smile:" in millpool("solve", tmp_path / "p.json").stdout


@pytest.mark.parametrize(
    ("arguments", "settings", "cause"),
    [
        (["solve", "missing.json"], {}, "Cannot read missing.json: No such file"),
        (["solve", PUBLISHED_PLAN_FILE], {}, "lots: Unknown field"),
        (["solve", PAPER_FILE, "--time-limit", "nan"], {}, "time_limit_seconds: Input should be"),
        (
            ["solve", PAPER_FILE, "--output", "no/such/plan.json"],
            {},
            "Cannot write no/such/plan.json",
        ),
        (["solve", PAPER_FILE, "--output", PAPER_FILE], {}, "it is the input"),
        (["check", PAPER_FILE, PAPER_FILE], {}, "lots: Field required"),
        (["worker"], {}, "Set MILLPOOL_BROKER_URL"),
        (
            ["serve", "--port", "0"],
            {"database_url": "mysql://x"},
            "MILLPOOL_DATABASE_URL: Input should be",
        ),
        (
            ["serve", "--port", "0"],
            {"database_url": "postgresql://a:b@127.0.0.1:x/c"},
            "MILLPOOL_DATABASE_URL",
        ),
        (
            ["serve", "--port", "0"],
            {"database_url": "sqlite:///no/such/x.db"},
            "Cannot open sqlite:///no/such/x.db",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_its_cause_and_no_traceback(arguments, settings, cause, tmp_path):
    result = millpool(*arguments, cwd=tmp_path, **settings)
    assert result.returncode == 2
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


def test_a_busy_port_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = millpool("serve", "--port", taken.getsockname()[1], cwd=tmp_path)
    assert "Address already in use" in result.stderr


def test_the_demo_prints_a_valid_plan_and_leaves_nothing_behind(tmp_path):
    result = millpool("demo", "--no-stay", "--port", 0, cwd=tmp_path)
    assert "Valid plan. Orders placed: 12 of 12" in result.stdout
    assert "Valid plan. Orders placed: 8 of 8" in result.stdout
    assert "alder > alder > forge" in result.stdout
    assert "wren > tern" in result.stdout
    assert "overnight" in result.stdout
    assert (result.returncode, list(tmp_path.iterdir())) == (0, [])


def test_solve_and_check_follow_the_deployments_time_zone(tmp_path):
    shifts = {"weekly": [{"days": ["mon"], "start": "08:00", "end": "18:00"}]}
    (tmp_path / "p.json").write_text(json.dumps(market([offer(shifts=shifts)])))
    terms = {"cwd": tmp_path, "time_zone": "America/Chicago"}
    result = millpool("solve", "p.json", "--output", "plan.json", **terms)
    assert read(tmp_path / "plan.json")["lots"][0]["start"] == "2097-01-07T14:00:00Z"
    assert "Arrives (America/Chicago)" in result.stdout
    assert "2097-01-07 19:00" in result.stdout
    assert "shifts in America/Chicago" in result.stderr
    assert millpool("check", "p.json", "plan.json", **terms).returncode == 0
    elsewhere = millpool("check", "p.json", "plan.json", cwd=tmp_path, time_zone="Asia/Shanghai")
    assert "should run from 7 January 2097 08:00 Asia/Shanghai" in elsewhere.stdout


def test_several_processes_are_refused_by_name_on_windows(monkeypatch):
    monkeypatch.setattr(serving, "os", SimpleNamespace(name="nt"))
    with pytest.raises(MillpoolError, match=r"--processes .* Windows"):
        serving.serve(processes=2)
