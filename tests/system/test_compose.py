"""Runs the compose file's own commands, environment and health checks against local servers."""

import re
import subprocess

import psycopg
import yaml

from tests.support.api import OPERATOR_KEY
from tests.support.problems import PAPER_FILE, ROOT, read
from tests.support.processes import environment
from tests.support.servers import free_port, wait_for

SECRETS = {
    "POSTGRES_PASSWORD": "one",
    "REDIS_PASSWORD": "two",
    "MILLPOOL_OPERATOR_KEY": OPERATOR_KEY,
}
COMPOSE = (ROOT / "docker-compose.yml").read_text()


def localised(replacements):
    text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda match: SECRETS[match[1]], COMPOSE)
    pattern = "|".join(map(re.escape, replacements))
    return yaml.safe_load(re.sub(pattern, lambda match: str(replacements[match[0]]), text))[
        "services"
    ]


def is_healthy(service):
    form, *words = service["healthcheck"]["test"]
    command = ["sh", "-c", *words] if form == "CMD-SHELL" else words
    return (
        subprocess.run(
            command, env=environment() | service["environment"], capture_output=True
        ).returncode
        == 0
    )


def test_the_compose_services_become_healthy_and_run_a_job(
    deploy, breakable_postgres, redis, tmp_path
):
    deployment, api_port = deploy(), free_port()
    services = localised(
        {
            "@postgres:": "@127.0.0.1:",
            "@redis:": "@127.0.0.1:",
            "0.0.0.0": "127.0.0.1",
            "5432": breakable_postgres.port,
            "6379": free_port(),
            "8000": api_port,
            "/tmp/alive": tmp_path / "alive",
            "pg_isready": breakable_postgres.programs / "pg_isready",
        }
    )
    names = services["postgres"]["environment"]
    breakable_postgres.run(
        psycopg.sql.SQL("CREATE ROLE {} LOGIN").format(
            psycopg.sql.Identifier(names["POSTGRES_USER"])
        )
    )
    breakable_postgres.run(f"CREATE DATABASE {names['POSTGRES_DB']} OWNER {names['POSTGRES_USER']}")
    assert not is_healthy(services["worker"])
    services["redis"]["command"] += ["--bind", "127.0.0.1"]
    for name in ("redis", "worker", "worker", "api"):
        server = deployment.start(
            services[name]["command"], environment() | services[name]["environment"]
        )
        wait_for(lambda name=name: is_healthy(services[name]), f"{name} to be healthy")
    assert is_healthy(services["postgres"])
    server.address = f"http://127.0.0.1:{api_port}"
    api = deployment.connect(server).api
    api.post("/imports", read(PAPER_FILE))
    assert len(api.plan(api.allocate(start="2027-01-04T00:00:00Z"))["orders"]) == 12


def test_no_secret_is_built_in():
    mentions = re.findall(r"(?:PASSWORD|KEY|AUTH): (.*)", COMPOSE) + re.findall(
        r"://\w*:(.*)@", COMPOSE
    )
    assert len(mentions) == 5
    assert all(re.fullmatch(r"\$\{\w+:\?.*\}", mention) for mention in mentions)


def test_the_image_copies_every_package_of_the_wheel_and_drops_root():
    dockerfile = (ROOT / "Dockerfile").read_text()
    packages = yaml.safe_load(
        re.search(r"wheel\]\npackages = (.*)", (ROOT / "pyproject.toml").read_text())[1]
    )
    assert all(f"COPY {name} {name}" in dockerfile for name in packages)
    assert re.findall(r"^USER (\w+)", dockerfile, re.MULTILINE) == ["millpool"]
