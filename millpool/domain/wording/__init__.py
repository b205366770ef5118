"""All that the library says to people, each thing defined once. `messages` has the mechanism."""

from millpool.domain.wording.booked import Broken, Cause, Fact, Stale
from millpool.domain.wording.common import Joint, Record, Word, clauses, record, word
from millpool.domain.wording.inputs import Input, Json, Pydantic
from millpool.domain.wording.messages import Message, Wording
from millpool.domain.wording.planning import Idle, Unplaced, Unsolved

__all__ = [
    "Broken",
    "Cause",
    "Fact",
    "Idle",
    "Input",
    "Joint",
    "Json",
    "Message",
    "Pydantic",
    "Record",
    "Stale",
    "Unplaced",
    "Unsolved",
    "Word",
    "Wording",
    "clauses",
    "record",
    "word",
]
