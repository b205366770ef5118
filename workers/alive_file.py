"""A file that a worker keeps touching, for a container's health check."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from celery.bootsteps import StartStopStep

from app.services.monitoring.readiness import require_broker
from millpool.domain.errors import UnavailableError

_SECONDS_BETWEEN_TOUCHES = 2.0


def alive_file_step(path: Path, broker_url: str) -> type[StartStopStep]:
    """It runs on the consumer's own timer, so a consumer that is stuck leaves the file stale."""

    def touch() -> None:
        with suppress(UnavailableError):
            require_broker(broker_url)
            path.touch()

    class AliveFile(StartStopStep):
        requires = ("celery.worker.consumer.tasks:Tasks",)
        entry: Any = None

        def start(self, parent: Any) -> None:
            self.entry = parent.timer.call_repeatedly(_SECONDS_BETWEEN_TOUCHES, touch)

        def stop(self, parent: Any) -> None:
            if self.entry is not None:
                self.entry.cancel()

    return AliveFile
