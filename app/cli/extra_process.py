"""One more process that answers on the socket of `serve --processes`."""

import signal
import socket
import sys

from app.cli import startup
from app.settings import load_settings
from workers.supervisor import when_parent_ends

if __name__ == "__main__":
    when_parent_ends(lambda: signal.raise_signal(signal.SIGTERM))
    startup.serve(startup.open_service(load_settings()), socket.socket(fileno=int(sys.argv[1])))
