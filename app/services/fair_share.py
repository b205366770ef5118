"""Shares one server process between parties: its room for heavy requests, and its processor."""

import threading
import time
from collections import Counter, deque
from collections.abc import Hashable, Iterator
from contextlib import contextmanager

from app.wording import Server
from millpool.domain.deadlines import Deadline
from millpool.domain.errors import TooManyError
from millpool.domain.wording import Message

_SECONDS_OF_A_TURN = 0.02


class Slots:
    """A limit on requests of one kind that are under way at once."""

    def __init__(self, what: Message, *, each: int, in_all: int) -> None:
        self._what, self._each, self._in_all = what, each, in_all
        self._taken: Counter[Hashable] = Counter()
        self._lock = threading.Lock()

    @contextmanager
    def taken_by(self, party: Hashable) -> Iterator[None]:
        with self._lock:
            if self._taken[party] >= self._each or self._taken.total() >= self._in_all:
                raise TooManyError(
                    Server.MANY_AT_ONCE(each=self._each, what=self._what, in_all=self._in_all)
                )
            self._taken[party] += 1
        try:
            yield
        finally:
            with self._lock:
                self._taken -= Counter([party])


class RoundRobin:
    """A queue in which long computations take short turns: party by party, then each one's own.

    Every thread that computes slows every other request, since they share the interpreter.
    """

    def __init__(self) -> None:
        # The first of the first party's computations has the turn.
        self._queues: dict[Hashable, deque[object]] = {}
        self._changed = threading.Condition()

    @contextmanager
    def turns(self, party: Hashable, seconds: float) -> Iterator[Deadline]:
        """The deadline counts the waiting too. Checking it gives way once a turn is over."""
        ticket, end, turn_began = object(), time.monotonic() + seconds, 0.0

        def await_turn() -> bool:
            nonlocal turn_began
            has_turn = self._changed.wait_for(
                lambda: next(iter(self._queues.values()))[0] is ticket, end - time.monotonic()
            )
            turn_began = time.monotonic()
            return has_turn

        def give_way() -> None:
            if time.monotonic() - turn_began > _SECONDS_OF_A_TURN:
                with self._changed:
                    self._leave(party, ticket)
                    self._queues.setdefault(party, deque()).append(ticket)
                    await_turn()

        deadline = Deadline(seconds, give_way)
        try:
            with self._changed:
                self._queues.setdefault(party, deque()).append(ticket)
                if not await_turn():
                    raise TooManyError(Server.BUSY())
            yield deadline
        finally:
            with self._changed:
                self._leave(party, ticket)

    def _leave(self, party: Hashable, ticket: object) -> None:
        queue = self._queues[party]
        has_turn = queue[0] is ticket and next(iter(self._queues)) == party
        queue.remove(ticket)
        if has_turn or not queue:
            del self._queues[party]
        if queue:
            self._queues[party] = queue
        self._changed.notify_all()
