import pytest

from millpool.engine.kernels.precompiling import warm_up
from tests.support.jobs import QUICK_LEASE


@pytest.fixture(scope="session", autouse=True)
def _compiled_kernels():
    """The processes that these tests start then find the kernels in the cache."""
    warm_up()


@pytest.fixture(params=["sqlite alone", "postgresql, redis and celery"])
def server(request, deploy):
    if request.param == "sqlite alone":
        return deploy().serve()
    database_url = request.getfixturevalue("postgres").new_database()
    deployment = deploy(database_url=database_url, broker_url=request.getfixturevalue("redis").url)
    deployment.worker()
    return deployment.serve()


@pytest.fixture
def cluster(deploy, postgres, redis):
    return deploy(database_url=postgres.new_database(), broker_url=redis.url, **QUICK_LEASE)
