import numpy as np
import pytest

from millpool.engine.kernels.paper import mark_crowded
from tests.support.problems import PAPER_FILE, market, offer, order, read, reasons, solved


@pytest.mark.slow
def test_iga_with_the_published_parameters_averages_within_a_percent_of_the_paper():
    plans = [
        solved(read(PAPER_FILE), algorithm="iga", max_iterations=350, seed=seed)
        for seed in range(10)
    ]
    assert not any(plan.unplaced for plan in plans)
    assert sum(plan.cost.total for plan in plans) / len(plans) <= 302_663 * 1.01


def test_batches_of_10_5_8_5_are_merged_into_10_8_10():
    orders = [
        order(f"B{n}", volume=volume, priority=n + 1) for n, volume in enumerate([10, 5, 8, 5])
    ]
    plan = solved(market(orders=orders), algorithm="iga", max_iterations=1)
    assert [delivery.load for delivery in plan.deliveries] == [10, 8, 10]


def test_of_two_lots_that_finish_together_the_larger_is_loaded_first():
    kinds = {"first": (1, 4), "small": (2, 3), "large": (2, 6)}
    offers = [offer(kind, resource_type=kind) for kind in kinds]
    orders = [order(kind, resource_type=kind, hours=h, volume=v) for kind, (h, v) in kinds.items()]
    plan = solved(market(offers, orders), algorithm="iga", max_iterations=1)
    assert sorted(delivery.load for delivery in plan.deliveries) == [3, 10]


@pytest.mark.parametrize(("limit", "crowded"), [(1.74, [False, True]), (1.73, [False, False])])
def test_0111_and_1010_are_the_root_of_three_apart(limit, crowded):
    is_crowded = np.zeros(2, bool)
    mark_crowded(np.array([[0b0111], [0b1010]], np.int16), np.array([2.0, 1.0]), limit, is_crowded)
    assert is_crowded.tolist() == crowded


def test_ga_is_iga_without_the_niche_step():
    def lots(algorithm, niche_distance):
        genetic = {"niche_distance": niche_distance}
        return solved(read(PAPER_FILE), algorithm=algorithm, genetic=genetic).lots

    assert lots("ga", 5) == lots("iga", 0) != lots("iga", 5)


def test_an_order_that_priority_order_makes_late_is_listed_as_unplaced():
    orders = [
        order("first", priority=1),
        order("urgent", hours=2, due="2097-01-07T03:00:00Z", priority=2),
    ]
    assert reasons(solved(market(orders=orders), algorithm="iga", max_iterations=2)) == {
        "urgent": "crowded_out"
    }
