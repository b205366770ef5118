"""Generated markets give the costs, times and sentences that release 0.2.0 gave."""

import pytest

from tests.domain.observations import KINDS, PINS_FILE, SEEDS
from tests.support.problems import read


@pytest.mark.parametrize("kind", KINDS)
def test_the_rules_answer_as_they_are_pinned(kind):
    assert [list(KINDS[kind](seed)) for seed in SEEDS] == read(PINS_FILE)[kind]
