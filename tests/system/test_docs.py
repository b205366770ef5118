"""The docs' examples run as they are written."""

import json
import re
import subprocess
import sys

import pytest

import millpool
from app.cli.main import cli
from app.settings import Settings
from tests.support.api import OPERATOR_KEY
from tests.support.problems import ROOT, offer, order, solved
from tests.support.processes import environment


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text()


def examples(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


def run(program, script, folder, address=""):
    env = environment(operator_key=OPERATOR_KEY, key=OPERATOR_KEY, url=address) | {"URL": address}
    result = subprocess.run([*program, script], cwd=folder, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


SHELL, PYTHON = ["sh", "-ec"], [sys.executable, "-c"]


def test_the_curl_walk_through_delivers_its_order(deploy, tmp_path):
    (script,) = examples("api", "sh")
    output = run(SHELL, script, tmp_path, deploy().serve().address)
    assert json.loads(output.splitlines()[-1])["items"][0]["status"] == "delivered"


def test_the_walk_through_with_steps_ends_in_a_delivered_transfer(deploy):
    (script,) = examples("shops", "sh")
    output = run(SHELL, script, ROOT, deploy().serve().address)
    assert '"production_cost":"568.00"' in output
    assert json.loads(output.splitlines()[-1])["status"] == "delivered"


def test_the_walk_through_of_a_breakdown_ends_on_time(deploy, tmp_path):
    (script,) = examples("booked-work", "sh")
    mended = json.loads(run(SHELL, script, tmp_path, deploy().serve().address).splitlines()[-1])
    assert (mended["at_risk"], mended["placement"]["cost"]["production"]) == (False, "4600.00")


def test_the_workbook_client_and_cron_examples_make_plans(deploy, tmp_path):
    (client, library), (cron,) = examples("python", "python"), examples("python", "sh")
    assert "Orders placed: 3 of 3" in run(SHELL, examples("spreadsheets", "sh")[0], tmp_path)
    assert run(PYTHON, library, ROOT).endswith("True\n")
    server = deploy().serve()
    address, api = server.address, server.api
    assert "riverside" in run(PYTHON, client, tmp_path, address)
    api.post("/orders", order("next", "northgate"))
    assert "The plan is booked" in run(SHELL, cron, tmp_path, address)
    run(SHELL, examples("mappings", "sh")[0], tmp_path, address)
    assert api.items("/orders", reference="J-1")[0]["hours"] == 1
    proposed = json.loads(run(SHELL, "millpool mapping jobs.csv", tmp_path))["sheets"][0]
    assert (proposed["columns"]["Takt"], proposed["values"]["volume"]) == ({}, "")


def test_the_calendar_example_is_a_valid_offer():
    (calendar,) = examples("model", "json")
    assert millpool.Offer(**offer(**json.loads(calendar))).shifts.closed


def test_the_platers_example_costs_and_arrives_as_it_says():
    (document,) = examples("prices-and-transport", "json")
    plan = solved(json.loads(document))
    assert (plan.cost.production, plan.cost.transport) == (80, 20)
    assert f"{plan.orders[0].arrival:%A %H:%M}" == "Friday 12:00"


def test_every_setting_command_and_public_name_is_documented():
    settings = [f"`MILLPOOL_{name.upper()}`" for name in Settings.model_fields]
    assert [name for name in settings if name not in page("operations")] == []
    names = [*millpool.__all__, *(command.name for command in cli.registered_commands)]
    assert [name for name in names if f"`{name}" not in page("python")] == []


@pytest.mark.parametrize(
    "path", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!http)([^)#]+)", path.read_text())
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_every_page_that_a_file_cites_exists():
    files = [ROOT / name for name in ("docker-compose.yml", "Dockerfile", "Makefile", ".ci/run")]
    files += [
        path for name in ("app", "millpool", "workers") for path in (ROOT / name).rglob("*.py")
    ]
    cited = {name for path in files for name in re.findall(r"docs/[\w.-]+\w", path.read_text())}
    assert cited
    assert [name for name in cited if not (ROOT / name).exists()] == []
