"""Settings and databases that cannot serve are refused by name, and no password is shown."""

import sqlite3
from contextlib import closing

import pytest
from redis.connection import parse_url
from sqlalchemy import make_url

from app.db.database import Database
from app.db.schema import migrate
from app.settings import Settings, load_settings
from millpool import MillpoolError
from workers.broker import celery_app

PASSWORDS = [
    "a;b",
    "a@b",
    "a@b@c",
    "a/b",
    "12/ab",
    "a#b",
    "a?b",
    "a:b",
    "a@b/c",
    "[a]",
    "a b",
    "50%",
]


@pytest.mark.parametrize(
    ("written", "meant"), [*zip(PASSWORDS, PASSWORDS, strict=True), ("a%40b", "a@b")]
)
def test_every_library_reads_the_same_password_and_host(written, meant):
    settings = Settings(
        database_url=f"postgresql://me:{written}@db:5433/pool?application_name=a@b",
        broker_url=f"redis://:{written}@broker:6380/2",
    )
    database = make_url(settings.database_url)
    assert (database.password, database.host, database.database) == (meant, "db", "pool")
    assert Database(settings.database_url).address == "postgresql+psycopg://me:***@db:5433/pool"
    with celery_app(settings) as app, app.connection_for_write() as broker:
        assert (broker.password, broker.hostname, broker.port) == (meant, "broker", 6380)
    assert parse_url(settings.broker_url)["password"] == meant


@pytest.mark.parametrize(
    "rest", ["me:x@db/pool@2", "me@db/a@b/c", "/pool?host=/run/postgresql", "db/pool"]
)
def test_a_url_that_needs_no_encoding_is_left_alone(rest):
    assert (
        Settings(database_url=f"postgres://{rest}").database_url == f"postgresql+psycopg://{rest}"
    )


def test_the_certificate_check_is_off_only_where_the_url_says_so():
    def check(query):
        options = parse_url(Settings(broker_url=f"rediss://broker/0{query}").broker_url)
        return options["ssl_cert_reqs"], options["ssl_check_hostname"]

    assert check("") == check("?ssl_cert_reqs=CERT_REQUIRED") == ("required", True)
    assert check("?ssl_cert_reqs=CERT_NONE") == ("none", False)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("BROKER_URL", "redis://:secret@broker:x/0", "bad port"),
        ("BROKER_URL", "rediss://:secret@broker?ssl_cert_reqs=maybe", "required or none"),
        ("BROKER_URL", "redis://:secret@one/0;redis://:secret@two/0", "one Redis URL"),
        ("BROKER_URL", "redis://:a@secret?b=c@broker/0", "%-encoding"),
        ("WEBHOOK_CA_FILE", __file__, "PEM certificates"),
        ("WEBHOOK_CA_FILE", "missing.pem", "PEM certificates"),
    ],
    ids=range(6),
)
def test_a_bad_setting_is_named_and_its_value_is_not(monkeypatch, name, value, cause):
    monkeypatch.setenv(f"MILLPOOL_{name}", value)
    with pytest.raises(MillpoolError, match=f"MILLPOOL_{name}: .*{cause}") as refusal:
        load_settings()
    assert "secret" not in refusal.value.detail


def test_an_old_sqlite_is_refused_by_name(monkeypatch, tmp_path):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(MillpoolError, match=r"needs 3\.35 or later"):
        Database(f"sqlite:///{tmp_path}/old.db")


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_new_database_that_is_not_in_utf8_is_refused_by_name(postgres, encoding):
    url = Settings(database_url=postgres.new_database(encoding)).database_url
    with closing(Database(url)) as database, pytest.raises(MillpoolError, match=f"is {encoding}"):
        migrate(database)
