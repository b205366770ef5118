"""A solve uses every core, so on a shared machine it lets requests go first."""

import os


def yield_to_the_api() -> None:
    if hasattr(os, "nice"):
        os.nice(5)
