from contextlib import closing

import psycopg
import pytest

from tests.support.problems import at, market, order
from tests.support.servers import PgBouncer, pgbouncer_program


@pytest.mark.skipif(pgbouncer_program() is None, reason="PgBouncer is not installed")
def test_a_round_runs_through_pgbouncer_in_transaction_mode(deploy, postgres):
    with closing(PgBouncer(postgres)) as bouncer:
        url = postgres.new_database().replace(f":{postgres.port}/", f":{bouncer.port}/")
        api = deploy(database_url=url).serve().api
        api.post("/imports", market(orders=[order(f"B{n}", hours=1) for n in range(12)]))
        for number in range(12):
            api.post("/orders", order(f"last-{number}", hours=1, due="9999-12-31T23:00:00Z"))
        api.book(start=at(0))
        assert [o["status"] for o in api.items("/orders", limit=2)] == 24 * ["allocated"]
        with psycopg.connect(url, autocommit=True) as neighbour:
            query = "SHOW idle_in_transaction_session_timeout"
            assert {neighbour.execute(query, prepare=False).fetchone() for _ in range(6)} == {
                ("0",)
            }
