"""Talks to the API, in this process or over a socket, with one key."""

from app.db.tables import metadata
from tests.support.servers import wait_for

OPERATOR_KEY = "the-operator-key-of-the-tests"


class Api:
    def __init__(self, http, key=OPERATOR_KEY, run_job=None):
        self.http = http
        self.key = key
        self.run_job = run_job

    def send(self, method, path, body=None, *, headers=(), **options):
        headers = {"Authorization": f"Bearer {self.key}", **dict(headers)}
        return self.http.request(method, f"/v1{path}", json=body, headers=headers, **options)

    def ask(self, method, path, body=None, *, status=None, **options):
        """Send, require success or the given status, and return the JSON."""
        response = self.send(method, path, body, **options)
        assert response.status_code == status if status else response.is_success, response.text
        return response.json() if response.content else None

    def get(self, path, **options):
        return self.ask("GET", path, **options)

    def post(self, path, body=None, **options):
        return self.ask("POST", path, body, **options)

    def patch(self, path, body, **options):
        return self.ask("PATCH", path, body, **options)

    def delete(self, path, **options):
        return self.ask("DELETE", path, **options)

    def items(self, path, **filters):
        page = self.get(path, params=filters)
        more = page["next_cursor"] and self.items(path, **filters | {"cursor": page["next_cursor"]})
        return page["items"] + (more or [])

    def for_party(self, role, party):
        return Api(self.http, self.post("/keys", {"role": role, role: party})["key"])

    def await_job(self, job, condition, what):
        def reached():
            state = self.get(f"/allocations/{job}")
            return condition(state) and state

        return wait_for(reached, f"the job to be {what}")

    def ended(self, job):
        return self.await_job(job, lambda state: state["finished_at"], "ended")

    def searching(self, job):
        return self.await_job(
            job, lambda state: state["status"] == "running" and state["best_cost"], "searching"
        )

    def allocate(self, **wish):
        """Run a short job to its end, and return its id."""
        job = self.post("/allocations", {"max_iterations": 10} | wish, status=202)["id"]
        if self.run_job:
            self.run_job(job)
        assert (state := self.ended(job))["status"] == "succeeded", state["error"]
        return job

    def plan(self, job):
        return self.get(f"/allocations/{job}/plan")

    def book(self, **wish):
        job = self.allocate(**wish)
        self.post(f"/allocations/{job}/accept")
        return job


def faults(error):
    return {fault["path"]: fault["code"] for fault in error["errors"]}


def contents(service):
    """Every row of every table."""
    with service.reading() as tx:
        return {table.name: tx.rows(table.select()) for table in metadata.sorted_tables}
