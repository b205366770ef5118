"""The request rate of each key, counted in this process."""

import threading
import time
from math import ceil

from app.wording import Server
from millpool.domain.errors import TooManyError


class RateLimit:
    """A count of each key's requests in the minute that its first one began."""

    def __init__(self, per_minute: int) -> None:
        self._per_minute = per_minute
        self._minutes: dict[str, tuple[float, int]] = {}  # When each ends, and its requests.
        self._lock = threading.Lock()

    def count(self, key_id: str) -> None:
        now = time.monotonic()
        with self._lock:
            end, used = self._minutes.get(key_id, (now, 0))
            end, used = self._minutes[key_id] = (end, used + 1) if now < end else (now + 60, 1)
        if used > self._per_minute:
            error = TooManyError(Server.MANY_REQUESTS(most=self._per_minute))
            error.retry_seconds = ceil(end - now)
            raise error
