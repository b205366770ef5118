"""The tables of an assignment of one kind of work. Times are running time, in billing steps.

A bin is a machine. The last one has no limit, and holds the jobs that are left out.
"""

from typing import Annotated, Any

from millpool.engine.kernels.jit.directories import ONE_ROW, Directory
from millpool.engine.kernels.tables import INDEX, row_of

JOB = row_of("option first_choice choices")
# At [job * bins + bin]. One that cannot be used has no steps. A bin runs its jobs by `turn`.
OPTION = row_of("job bin steps release deadline turn", "cost")
# `violation`: its excess steps, and the steps by which its jobs are late.
# A step of that costs the LP's `dual`, and a `margin` that adapts.
BIN = row_of("first count load capacity violation is_timed visit slot", "dual margin")
STATUS = row_of(
    "jobs bins stamp violated violation best_violation period",
    "cost best_cost lower_bound least_margin rise fall focus",
)
LONGEST_CHAIN = 4


class Board(Directory):
    """The tables of one assignment in the making."""

    status: Annotated[Any, STATUS, ONE_ROW]
    jobs: Annotated[Any, JOB]
    options: Annotated[Any, OPTION]
    choices: Annotated[Any, INDEX]  # Options, the most promising first, in a range for each job.
    bins: Annotated[Any, BIN]
    seats: Annotated[Any, INDEX]  # The options in use, by turn, in a range for each bin.
    violated: Annotated[Any, INDEX]  # The bins that break a rule.
    chain: Annotated[Any, INDEX]  # The options of the move on trial.
    best: Annotated[Any, INDEX]  # An option for each job.
