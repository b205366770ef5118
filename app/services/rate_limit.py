"""The request rate of each key, counted in this process."""

import time
from math import ceil

from limits import RateLimitItemPerMinute
from limits.storage import MemoryStorage
from limits.strategies import FixedWindowRateLimiter

from app.domain.errors import TooManyError


class RateLimit:
    def __init__(self, per_minute: int) -> None:
        self._limit = RateLimitItemPerMinute(per_minute)
        self._limiter = FixedWindowRateLimiter(MemoryStorage())

    def count(self, key_id: str) -> None:
        if self._limiter.hit(self._limit, key_id):
            return
        error = TooManyError(
            f"This key is over the limit of {self._limit.amount:,} requests a minute "
            "(MILLPOOL_REQUESTS_PER_MINUTE)."
        )
        reset = self._limiter.get_window_stats(self._limit, key_id).reset_time
        error.retry_seconds = max(1, ceil(reset - time.time()))
        raise error
