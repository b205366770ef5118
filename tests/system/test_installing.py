"""What users get: installs with no development package in them."""

import json
import re
import subprocess
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.support.api import OPERATOR_KEY
from tests.support.installs import UV, install, locked_versions, needs_uv, run
from tests.support.jobs import TERMS, loaded
from tests.support.problems import PAPER_FILE, ROOT, at, offer, order, step, supplier, week
from tests.support.trades import LATHE, PARCELS, PLATING, pins, trade_market

pytestmark = needs_uv

# Each release's commit, and the module that its client lives in.
RELEASES = {
    "0.1.0": ("333acf4269a9d5b16559ac7314db8e777988631b", "app.client"),
    "0.2.0": ("eb94fe9539617cda0d1751a0d480dbcf9bfd9bfc", "millpool.client"),
}
# The example as 0.2.0 had it, since that release checks its plans and knows no carriers.
SHOPS_EXAMPLE = f"{RELEASES['0.2.0'][0]}:app/examples/shops.json"


def market_with_everything():
    """W has a truck, which waits at the gate of D. No order wants the idle offers."""
    document = trade_market()
    twice_timed = [step(hours=4.2, minutes_per_piece=6)]
    by_minutes = {"steps": None, "resource_type": "turning", "minutes_per_piece": 7}
    more = {
        "suppliers": [supplier("W")],
        "customers": [{"id": "D", "dock": week("20:00", "22:00")}],
        "distances": [{"supplier": "W", "customer": "D", "km": 60}],
        "carriers": [PARCELS | {"id": "van", "transit_days": None, "speed_kmh": 50}],
        "offers": [
            offer("M", "W", resource_type="milling", shifts=week(), hours_per_week=20),
            LATHE | {"id": "idle-machine", "resource_type": "honing", "hours": 10},
            PLATING | {"id": "idle-service", "resource_type": "painting"},
        ],
        "orders": [
            pins("quoted", invite_quotes=True, earliest=at(300)),
            pins("twice-timed", steps=twice_timed),
            pins("by-minutes", **by_minutes),
            {"id": "untimed", "customer": "C", "resource_type": "plating"}
            | {"weight_kg": 5, "due": at(600)},
            order("by-truck", "D", resource_type="milling"),
        ],
        "quotes": [{"order": "quoted", "step": 2, "offer": "V", "price": 100}],
    }
    return document | {name: [*document.get(name, ()), *own] for name, own in more.items()}


def as_wheel(folder):
    run(UV, "build", "--quiet", "--wheel", "--out-dir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def as_git_url(folder):
    """A repository of the working tree, so that changes that are not committed are tested too."""
    repository = folder / "repository"
    run("git", "init", "--quiet", repository, cwd=folder)
    git = ["git", "-c", "user.name=Tests", "-c", "user.email=tests@example.com"]
    git += ["--git-dir", repository / ".git", "--work-tree", ROOT]
    run(*git, "add", "--all", cwd=ROOT)
    run(*git, "commit", "--quiet", "--no-gpg-sign", "--message", "The working tree", cwd=ROOT)
    return f"git+{repository.as_uri()}"


def installed_files(folder):
    """Each file that the installer recorded, with its hash, apart from the installer's own."""
    (record,) = folder.glob("**/millpool-*.dist-info/RECORD")
    lines = record.read_text().splitlines()
    return {line for line in lines if not re.search(r"\.dist-info/|bin/millpool,|\.pyc,", line)}


def test_a_wheel_and_a_git_url_install_one_copy_that_migrates_and_runs_the_job(deploy, tmp_path):
    programs = install(tmp_path, "-c", locked_versions(tmp_path), as_git_url(tmp_path))
    (tmp_path / "wheel").mkdir()
    wheel = install(tmp_path / "wheel", "--no-deps", as_wheel(tmp_path))
    assert installed_files(programs.parent) == installed_files(wheel.parent) != set()
    deployment = deploy(cache_dir=tmp_path / "cache")
    # A user's own packages of the same names, in the folder where the command is run.
    for name in ("app", "workers", "migrations"):
        (deployment.folder / f"{name}.py").write_text("raise SystemExit('the wrong module')")
    api = loaded(server := deployment.serve(programs / "millpool"))
    assert len(api.plan(api.allocate(**TERMS))["orders"]) == 12
    assert server.output().count("Compiling the search kernels") == 1


def test_the_main_job_runs_on_the_lowest_declared_versions(deploy, postgres, redis, tmp_path):
    lowest = install(tmp_path, "--resolution", "lowest-direct", ROOT)
    listed = json.loads(run(UV, "pip", "list", "--python", "venv", "--format=json", cwd=tmp_path))
    found = {canonicalize_name(entry["name"]): Version(entry["version"]) for entry in listed}
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    floors = {
        canonicalize_name(need.name): Version(limit.version)
        for need in map(Requirement, declared)
        for limit in need.specifier
        if limit.operator == ">=" and (need.marker is None or need.marker.evaluate())
    }
    assert {name: found[name] for name in floors} == floors
    assert "pytest" not in found

    urls = {"database_url": postgres.new_database(), "broker_url": redis.url}
    deployment = deploy(cache_dir=tmp_path / "cache", **urls)
    deployment.worker(lowest / "millpool")
    api = loaded(deployment.serve(lowest / "millpool"))
    job = api.allocate(**TERMS)
    api.post(f"/allocations/{job}/accept", {"allow_past_start": True})
    assert len(api.items("/orders", status="allocated")) == 12
    assert api.send("GET", f"/allocations/{job}/export").content.startswith(b"PK")
    assert api.post("/offers", {"windows": [{}]}, status=422)["errors"]
    for page in ("/readyz", "/metrics", "/openapi.json", "/docs", "/console/sign-in"):
        assert api.http.get(page).is_success, page


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_client_drives_a_whole_round(release, deploy, postgres, redis, tmp_path):
    commit, module = RELEASES[release]
    if subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT).returncode:
        pytest.skip("This checkout lacks the release's commit")
    archive = tmp_path / "release.tar.gz"
    run("git", "archive", "--output", archive, "--prefix=millpool/", commit, cwd=ROOT)
    python = install(tmp_path, "-c", locked_versions(tmp_path), "./release.tar.gz") / "python"

    def printed_by(script, deployment, market):
        terms = deployment.serve().address, OPERATOR_KEY, market
        return run(python, "-I", ROOT / "tests" / "support" / script, *terms, cwd=tmp_path)

    urls = {"database_url": postgres.new_database(), "broker_url": redis.url}
    deployment = deploy(time_zone="America/Chicago", **urls)
    deployment.worker()
    assert printed_by("client_round.py", deployment, PAPER_FILE) == f"{module}: 12 delivered\n"
    (shops := tmp_path / "shops.json").write_text(run("git", "show", SHOPS_EXAMPLE, cwd=ROOT))
    assert printed_by("client_with_steps.py", deploy(), shops) == f"{module}: 6 delivered\n"
    (trade := tmp_path / "trade.json").write_text(json.dumps(market_with_everything()))
    assert printed_by("client_with_trade.py", deploy(), trade) == f"{module}: 6 delivered\n"
    if Version(release) >= Version("0.2.0"):
        printed = printed_by("client_with_facts.py", deploy(), shops)
        assert printed == f"{module}: 5 delivered, 1 cancelled\n"
