"""Lets a few requests run at a time, in order of arrival.

Dozens of threads that contend for the interpreter serve a third fewer requests than six do.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from anyio.lowlevel import RunVar

_AT_A_TIME = 6
# A slow request, or one that waits for a lock, goes on without holding up the others.
_SECONDS_OF_A_TURN = 0.05

_turns = RunVar[asyncio.Semaphore]("turns")


@asynccontextmanager
async def turn() -> AsyncIterator[None]:
    if (turns := _turns.get(None)) is None:
        _turns.set(turns := asyncio.Semaphore(_AT_A_TIME))
    await turns.acquire()
    held = [turns]

    def give_up() -> None:
        if held:
            held.pop().release()

    timer = asyncio.get_running_loop().call_later(_SECONDS_OF_A_TURN, give_up)
    try:
        yield
    finally:
        timer.cancel()
        give_up()
