"""What a shop may say of its progress."""

from decimal import Decimal

import pytest

from millpool import InvalidInputError
from millpool.domain.booked.facts.progress import reported
from tests.domain.booked.builder import lot, moment, problem, progress, trip


def report(hours=None, done_pieces=None, **terms):
    """On a lot of 10 h of work and 2 h of set-up."""
    (booked,) = problem(lot(finish=12, setup_hours=2, **terms), trip(leaves=12)).booked.lots
    found = reported(booked, None if hours is None else Decimal(hours), done_pieces, moment(5))
    return found.done_hours, found.done_pieces


def test_pieces_count_for_their_hours():
    assert report(done_pieces=3, pieces=4) == (7.5, 3)


def test_hours_count_for_the_whole_pieces_in_them():
    assert report(hours=7, pieces=4) == (7, 2)


def test_hours_up_to_the_machines_count_as_all_of_the_work():
    assert report(hours=12, pieces=4) == (10, 4)


def test_report_replaces_the_last_one():
    assert report(hours=2, **progress(4, hours=6)) == (2, None)


@pytest.mark.parametrize(
    ("terms", "path", "code"),
    [
        ({"hours": 13}, "done_hours", "over_the_lot"),
        ({"done_pieces": 5, "pieces": 4}, "done_pieces", "over_the_lot"),
        ({"done_pieces": 1}, "done_pieces", "no_pieces"),
    ],
)
def test_no_more_is_reported_than_the_lot_has(terms, path, code):
    with pytest.raises(InvalidInputError) as refusal:
        report(**terms)
    assert [(fault.path, fault.code) for fault in refusal.value.faults] == [(path, code)]
