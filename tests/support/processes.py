"""Real `millpool` processes."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

from tests.support.api import OPERATOR_KEY, Api
from tests.support.servers import free_port, wait_for

MILLPOOL = str(Path(sys.executable).with_name("millpool"))


def environment(**settings):
    kept = {
        k: v
        for k, v in os.environ.items()
        if not k.startswith("MILLPOOL_") or k == "MILLPOOL_CACHE_DIR"
    }
    named = {f"MILLPOOL_{k.upper()}": str(v) for k, v in settings.items() if v is not None}
    return kept | named | {"PATH": f"{Path(MILLPOOL).parent}{os.pathsep}{os.environ['PATH']}"}


def millpool(*arguments, cwd=None, **settings):
    command = [MILLPOOL, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, text=True, cwd=cwd, env=environment(**settings)
    )


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Process:
    def __init__(self, command, env, log):
        self.log = log
        with log.open("ab") as output:
            self.popen = subprocess.Popen(
                command,
                env=env,
                cwd=log.parent,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )

    def output(self):
        return self.log.read_text()

    def events(self):
        lines = self.output().splitlines(keepends=True)
        return [json.loads(line) for line in lines if line.startswith("{") and line.endswith("\n")]

    def children(self):
        with suppress(psutil.NoSuchProcess):
            return [child for child in psutil.Process(self.popen.pid).children() if is_alive(child)]
        return []

    def end(self, number=signal.SIGKILL):
        self.popen.send_signal(number)
        return self.popen.wait(60)

    def close(self):
        if self.popen.poll() is None:
            children = self.children()
            self.end()
            for child in children:
                with suppress(psutil.NoSuchProcess):
                    child.kill()


class Deployment:
    """Servers and workers that share one set of settings."""

    def __init__(self, folder, **settings):
        self.folder = folder
        self.settings = {"operator_key": OPERATOR_KEY} | settings
        self.processes = []
        self.clients = []

    def start(self, command, env=None):
        log = self.folder / f"process-{len(self.processes)}.log"
        self.processes.append(Process(command, env or environment(**self.settings), log))
        return self.processes[-1]

    def launch_server(self, program=MILLPOOL, *flags):
        port = free_port()
        server = self.start([program, "serve", "--port", str(port), *flags])
        server.address = f"http://127.0.0.1:{port}"
        return server

    def connect(self, server):
        self.clients.append(
            http := httpx.Client(base_url=server.address, timeout=120, trust_env=False)
        )

        def answers():
            assert server.popen.poll() is None, server.output()
            with suppress(httpx.TransportError):
                return http.get("/healthz").is_success

        wait_for(answers, "the server")
        server.api = Api(http)
        return server

    def serve(self, program=MILLPOOL):
        return self.connect(self.launch_server(program))

    def worker(self, program=MILLPOOL, **settings):
        return self.start([program, "worker"], environment(**self.settings | settings))

    def close(self):
        for client in self.clients:
            client.close()
        for process in self.processes:
            process.close()
            lines = process.output().splitlines()
            print(*(line for line in lines if "Request answered" not in line), sep="\n")
