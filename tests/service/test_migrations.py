import sys

import pytest
from alembic import command
from sqlalchemy import text

from app.db.schema import alembic_config, migrate
from millpool import MillpoolError


def test_the_migrations_build_the_schema_that_the_code_describes(service, capsys):
    with service.database.writing() as connection:
        config = alembic_config(connection)
        config.stdout = sys.stdout
        command.check(config)
    assert "No new upgrade operations" in capsys.readouterr().out


def test_a_database_from_a_newer_release_is_refused_by_name(service):
    with service.database.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(MillpoolError, match="schema 9999, from a newer Millpool"):
        migrate(service.database)
