"""Real PostgreSQL and Redis servers of the tests' own, on free loopback ports."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from pathlib import Path

import psycopg
import redis


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for(condition, what, seconds=400):
    """Poll until the condition gives something true. The limit only ends a test that hangs."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Still waiting for {what}")
        time.sleep(0.05)
    return result


def postgres_programs():
    """The folder that holds initdb and its fellows."""
    on_path = shutil.which("initdb")
    found = [Path(on_path).resolve()] if on_path else []
    found += sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
    return next((path.parent for path in found if (path.parent / "pg_dump").exists()), None)


class Postgres:
    def __init__(self, *, durable=False):
        self.programs = postgres_programs()
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="millpool-postgres-"))
        self._options = [] if durable else ["-c", "fsync=off"]
        # PostgreSQL refuses to run as root.
        self.user = {"user": "nobody"} if os.geteuid() == 0 else {}
        if self.user:
            shutil.chown(self.folder, "nobody")
        initdb = [
            self.programs / "initdb",
            "-D",
            "data",
            "-U",
            "tester",
            "-A",
            "trust",
            "-E",
            "UTF8",
        ]
        initdb += ["--no-sync", "--no-locale"]
        subprocess.run(initdb, cwd=self.folder, check=True, capture_output=True, **self.user)
        self.start()

    def start(self):
        command = [
            self.programs / "postgres",
            "-D",
            "data",
            "-p",
            str(self.port),
            "-h",
            "127.0.0.1",
        ]
        command += [
            "-k",
            "",
            "-c",
            "timezone=Asia/Shanghai",
            "-c",
            "max_connections=200",
            *self._options,
        ]
        self.process = subprocess.Popen(
            command, cwd=self.folder, stderr=subprocess.DEVNULL, **self.user
        )
        wait_for(self._answers, "PostgreSQL")

    def _answers(self):
        try:
            self.run("SELECT 1")
        except psycopg.OperationalError:
            return False
        return True

    def url(self, name):
        return f"postgresql://tester@127.0.0.1:{self.port}/{name}"

    def run(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def new_database(self, encoding="UTF8", template="template0"):
        name = f"test_{uuid.uuid4().hex}"
        self.run(f"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE {template}")
        return self.url(name)

    def stop(self):
        """An immediate shutdown: the next start recovers as after a crash."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def close(self):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)


class Redis:
    def __init__(self, *options, password=None):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self._password = password
        self._options = [*map(str, options), *(["--requirepass", password] if password else [])]
        self.start()

    def start(self):
        command = ["redis-server", "--port", str(self.port), "--bind", "127.0.0.1", "--save", ""]
        self.process = subprocess.Popen(command + self._options, stdout=subprocess.DEVNULL)
        wait_for(lambda: self.ask("PING"), "Redis")

    def ask(self, *command):
        try:
            with redis.Redis.from_url(self.url, password=self._password) as client:
                return client.execute_command(*command)
        except redis.ConnectionError:
            return None

    def close(self):
        self.process.kill()
        self.process.wait()


def pgbouncer_program():
    return shutil.which("pgbouncer", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")


class PgBouncer:
    """In transaction mode, handing out its sessions in turn so that none is seen twice running."""

    def __init__(self, postgres):
        self.port = free_port()
        settings = [
            "[databases]",
            f"* = host=127.0.0.1 port={postgres.port} user=tester",
            "[pgbouncer]",
            "listen_addr = 127.0.0.1",
            f"listen_port = {self.port}",
            "unix_socket_dir =",
            "auth_type = any",
            "pool_mode = transaction",
            "server_round_robin = 1",
            "min_pool_size = 3",
        ]
        (file := postgres.folder / f"pgbouncer-{self.port}.ini").write_text("\n".join(settings))
        self.process = subprocess.Popen(
            [pgbouncer_program(), file], stderr=subprocess.DEVNULL, **postgres.user
        )
        wait_for(lambda: is_listening(self.port), "PgBouncer")

    def close(self):
        self.process.kill()
        self.process.wait()
