import random

import numba

from millpool.engine.kernels import arithmetic


def test_scaling_is_exact_where_the_product_passes_64_bits():
    scaled = numba.njit(lambda value, above, below, up: arithmetic.scaled(value, above, below, up))
    chance = random.Random(0)
    for _ in range(5_000):
        value, below = chance.randint(0, 10 ** chance.randint(1, 12)), chance.randint(1, 10**17)
        above = chance.choice([below * chance.randint(1, 9), chance.randint(1, 10 * below)])
        above += chance.choice([0, 1])
        exact = value * above // below, -(-value * above // below)
        assert (scaled(value, above, below, False), scaled(value, above, below, True)) == exact
