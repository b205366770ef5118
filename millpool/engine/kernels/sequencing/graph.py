"""The disjunctive graph of a plan. Each lot is a node, and travels alone on a truck at hand."""

from typing import Annotated, Any

from millpool.engine.kernels.directories import ONE_ROW, Directory
from millpool.engine.kernels.tables import INDEX, row_of

# `before` and `after` join the lots of a batch; `previous` and `next` those of a machine.
NODE = row_of(
    "before after previous next offer supplier duration wait"
    " material start finish"  # The earliest times. `material`: when the goods are there.
    " needed latest_start latest_finish"  # `needed`: the latest finish for its own batch's sake.
    " rank mark stays_until ready due customer option first_option options"
)
# A machine that a node could run on. `near`: a node that was there at about its time.
OPTION = row_of("offer supplier duration near")
QUEUE = row_of("first load capacity")
# A schedule at rest. Any options, with starts that rise along each batch, make a sound one.
PLACING = row_of("option start")
STATUS = row_of(
    "nodes ends has_calendars iteration tenure best_violation"
    " violation"  # The worst lateness, or the worst excess of a machine's hours, in ticks.
    " late_node full_offer"  # Where that is. One of the two is NONE.
    " node option previous ties",  # The best move so far in this iteration.
    "score price_of_work",
)


class Graph(Directory):
    status: Annotated[Any, STATUS, ONE_ROW]
    nodes: Annotated[Any, NODE]
    options: Annotated[Any, OPTION]
    queues: Annotated[Any, QUEUE]  # One for each offer.
    ends: Annotated[Any, INDEX]  # The last node of each batch.
    order: Annotated[Any, INDEX]  # The nodes, each after all that it waits for.
    path: Annotated[Any, INDEX]
    tabu: Annotated[Any, INDEX]  # By the hash of two nodes: until when one may not pass the other.
    best: Annotated[Any, PLACING]


TABU_SLOTS = 2**14
