import os
import shutil
from contextlib import ExitStack, closing
from functools import partial

import pytest
from fastapi.testclient import TestClient

from app.db.database import Database
from app.db.schema import migrate
from app.services.transactions import Service
from app.settings import Settings
from app.web import create_site
from tests.support.api import OPERATOR_KEY, Api
from tests.support.processes import Deployment
from tests.support.relays import Relay
from tests.support.servers import Postgres, Redis, postgres_programs
from workers.job import run_job


def pytest_configure():
    """A developer's own settings must never point a test at a real database."""
    for name in [name for name in os.environ if name.startswith("MILLPOOL_")]:
        if name != "MILLPOOL_CACHE_DIR":
            del os.environ[name]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"In CI a skip fails: {report.longrepr[2]}"
    return report


def _own_postgres():
    if postgres_programs() is None:
        pytest.skip("PostgreSQL's initdb is not installed")
    server = Postgres()
    yield server
    server.close()


postgres = pytest.fixture(scope="session", name="postgres")(_own_postgres)
breakable_postgres = pytest.fixture(name="breakable_postgres")(_own_postgres)


@pytest.fixture
def redis():
    if shutil.which("redis-server") is None:
        pytest.skip("redis-server is not installed")
    server = Redis()
    yield server
    server.close()


@pytest.fixture
def relay_to():
    with ExitStack() as relays:
        yield lambda server: relays.enter_context(closing(Relay(server.port)))


@pytest.fixture(params=[pytest.param("sqlite", marks=pytest.mark.slow), "postgresql"])
def database_kind(request):
    return request.param


@pytest.fixture
def empty_database_url(database_kind, request, tmp_path):
    if database_kind == "sqlite":
        return f"sqlite:///{tmp_path}/test.db"
    return request.getfixturevalue("postgres").new_database()


def _migrated(url):
    with closing(Database(Settings(database_url=url).database_url)) as database:
        migrate(database)


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    _migrated(f"sqlite:///{(path := tmp_path_factory.mktemp('template') / 'test.db')}")
    return path


@pytest.fixture(scope="session")
def postgresql_template(postgres):
    _migrated(url := postgres.new_database())
    return url.rpartition("/")[2]


@pytest.fixture
def database_url(database_kind, request, tmp_path):
    """A copy of what the migrations build, since running them takes longer than most tests."""
    template = request.getfixturevalue(f"{database_kind}_template")
    if database_kind == "sqlite":
        return f"sqlite:///{shutil.copy(template, tmp_path / 'test.db')}"
    return request.getfixturevalue("postgres").new_database(template=template)


@pytest.fixture
def settings():
    """Override this to change a test's settings."""
    return {}


@pytest.fixture
def service(database_url, settings):
    service = Service(
        Settings(database_url=database_url, operator_key=OPERATOR_KEY, threads=1, **settings)
    )
    migrate(service.database)
    yield service
    service.database.close()


@pytest.fixture(scope="session")
def application():
    """Building the routes takes longer than most tests, so they share one application."""
    return create_site(Service(Settings()))


@pytest.fixture
def api(service, application):
    """The API in this process. Its jobs run here too, when `allocate` is called."""
    application.state.service = service
    with TestClient(application) as http:
        yield Api(http, run_job=partial(run_job, service, is_leaving=lambda: False))


@pytest.fixture
def deploy(tmp_path):
    deployments = []

    def deploy(**settings):
        folder = tmp_path / f"deployment-{len(deployments)}"
        folder.mkdir()
        deployments.append(Deployment(folder, **settings))
        return deployments[-1]

    yield deploy
    for deployment in deployments:
        deployment.close()
