"""A TCP relay on loopback, through which one process's view of a server can be frozen or cut."""

import select
import socket
import threading
from contextlib import suppress
from socketserver import BaseRequestHandler, ThreadingTCPServer


class Relay:
    def __init__(self, port):
        self.state = "open"  # Or "frozen", when nothing moves; or "cut", when all is closed.
        self.drops_on = None  # A connection that sends these bytes is closed instead.
        relay = self

        class Handler(BaseRequestHandler):
            def handle(self):
                with suppress(OSError), socket.create_connection(("127.0.0.1", port)) as server:
                    relay._pass_on(self.request, server)

        self._server = ThreadingTCPServer(("127.0.0.1", 0), Handler)
        self._target, self.port = port, self._server.server_address[1]
        self._thread = threading.Thread(target=self._server.serve_forever, args=(0.02,))
        self._thread.start()

    def url_for(self, url):
        return url.replace(f":{self._target}/", f":{self.port}/")

    def _pass_on(self, client, server):
        for end in (client, server):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while self.state != "cut":
            watched = [client, server] if self.state == "open" else []
            for source in select.select(watched, [], [], 0.02)[0]:
                data = source.recv(65_536)
                if not data or (source is client and self.drops_on and self.drops_on in data):
                    return
                (server if source is client else client).sendall(data)

    def close(self):
        self.state = "cut"
        self._server.shutdown()
        self._thread.join()
        self._server.server_close()
