import pytest


@pytest.fixture
def database_kind():
    """Each query meets PostgreSQL too, in `test_every_page`."""
    return "sqlite"
