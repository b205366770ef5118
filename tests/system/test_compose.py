"""Runs the compose file's own commands, environment and health checks against local servers,
from an install made by the Dockerfile's own commands."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import psycopg
import pytest
import yaml

from tests.support.api import OPERATOR_KEY
from tests.support.installs import UV, needs_uv, run
from tests.support.problems import PAPER_FILE, ROOT, read
from tests.support.processes import environment
from tests.support.servers import free_port, wait_for

SECRETS = {
    "POSTGRES_PASSWORD": "o;n@e",
    "REDIS_PASSWORD": "t;w@o",
    "MILLPOOL_OPERATOR_KEY": OPERATOR_KEY,
}
COMPOSE = (ROOT / "docker-compose.yml").read_text()


DOCKERFILE = (ROOT / "Dockerfile").read_text()


@pytest.fixture
def image(tmp_path):
    """Follow the build stage in a folder, and give the environment that the image then has."""
    source, target = tmp_path / "source", tmp_path / "opt"
    source.mkdir()
    env = environment() | {"UV_PYTHON": sys.executable}
    for line in DOCKERFILE.replace("/opt/millpool", str(target)).split("\nFROM ")[0].splitlines():
        match shlex.split(line):
            case ["ENV", *pairs]:
                env |= dict(pair.split("=", 1) for pair in pairs)
            case ["COPY", *files, "./"]:
                for name in files:
                    shutil.copy(ROOT / name, source)
            case ["COPY", folder, name]:
                shutil.copytree(ROOT / folder, source / name)
            case ["RUN", "uv", *arguments]:
                run(UV, *arguments, cwd=source, env=env)
            case words:
                assert words[:2] == ["RUN", "pip"] or words[0] in ("FROM", "WORKDIR"), line
    shutil.rmtree(source)
    assert not list(target.glob("lib/*/site-packages/pytest"))
    path = f"{target / 'bin'}{os.pathsep}{os.environ['PATH']}"
    return environment(cache_dir=tmp_path / "cache") | {"PATH": path}


def localised(replacements):
    text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda match: SECRETS[match[1]], COMPOSE)
    pattern = "|".join(map(re.escape, replacements))
    return yaml.safe_load(re.sub(pattern, lambda match: str(replacements[match[0]]), text))[
        "services"
    ]


def is_healthy(service, image):
    form, *words = service["healthcheck"]["test"]
    command = ["sh", "-c", *words] if form == "CMD-SHELL" else words
    return (
        subprocess.run(command, env=image | service["environment"], capture_output=True).returncode
        == 0
    )


@needs_uv
def test_the_compose_services_become_healthy_and_run_a_job(
    image, deploy, breakable_postgres, redis, tmp_path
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
    assert not is_healthy(services["worker"], image)
    services["redis"]["command"] += ["--bind", "127.0.0.1"]
    for name in ("redis", "worker", "worker", "api"):
        server = deployment.start(services[name]["command"], image | services[name]["environment"])
        wait_for(lambda name=name: is_healthy(services[name], image), f"{name} to be healthy")
    assert is_healthy(services["postgres"], image)
    assert image["PATH"].partition(os.pathsep)[0] in psutil.Process(server.popen.pid).cmdline()[0]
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
    packages = yaml.safe_load(
        re.search(r"wheel\]\npackages = (.*)", (ROOT / "pyproject.toml").read_text())[1]
    )
    assert all(f"COPY {name} {name}" in DOCKERFILE for name in packages)
    assert re.findall(r"^USER (\w+)", DOCKERFILE, re.MULTILINE) == ["millpool"]


def test_the_compose_file_follows_its_schema_and_the_dockerfile_passes_hadolint(tmp_path):
    tools = Path(sys.executable).parent
    schema = [tools / "check-jsonschema", "--builtin-schema", "vendor.compose-spec"]
    assert "ok" in run(*schema, "docker-compose.yml", cwd=ROOT)
    (tmp_path / "bad.yml").write_text(COMPOSE.replace("depends_on", "depend_on"))
    assert subprocess.run([*schema, tmp_path / "bad.yml"], capture_output=True).returncode == 1
    if not (tools / "hadolint").exists():
        pytest.skip("hadolint is installed on Linux only")
    run(tools / "hadolint", "--failure-threshold", "warning", "Dockerfile", cwd=ROOT)
