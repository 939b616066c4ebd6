"""`best_order` and `free_limit` with tiny, huge and mixed times, against exact arithmetic."""

from fractions import Fraction
from itertools import accumulate, combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from plants import plants

import batchlib as bl

N = 10  # one product too many to try every order
BAN = 1e12


def banned(kind, rng):
    """A set-up for each change."""
    some, family = rng.random((N, N)), np.arange(N) % 3
    across = family[:, None] != family
    return (1 - np.eye(N)) * {
        "none": 0,
        "one": BAN * (some == np.triu(some, 1).max()),
        "most": BAN * (some < 0.75),
        "unavoidable": BAN * across,
        "two sizes": BAN * (some < 0.2) + 1e7 * (some > 0.8),
        "many sizes, unavoidable": BAN * across * some.round(1),
    }[kind]


def exact_lengths(plant, order):
    """The makespan of this order and the least of all (by Held and Karp), in whole numbers.

    A float is a fraction over a power of two, so nothing is rounded. The line has no transfers.
    """
    scale = 2**120

    def exact(time):
        return int(Fraction(time) * scale)

    at = [[0, *accumulate(exact(row[p]) for row in plant.t)] for p in range(N)]
    gap = {
        (p, q): max(
            at[p][i + 1] + exact(plant.setup_time(unit, p, q)) - at[q][i]
            for i, unit in enumerate(plant.units)
        )
        for p in range(N)
        for q in range(N)
    }
    start = {(frozenset([p]), p): 0 for p in range(N)}
    for size in range(2, N + 1):
        for done in map(frozenset, combinations(range(N), size)):
            for q in done:
                before = done - {q}
                start[done, q] = min(start[before, p] + gap[p, q] for p in before)
    least = min(start[frozenset(range(N)), p] + at[p][-1] for p in range(N))
    places = [plant.position[product] for product in order]
    this = sum(gap[pair] for pair in pairwise(places)) + at[places[-1]][-1]
    return this / scale, least / scale


@pytest.mark.parametrize(
    "scale, offset, kind",
    [
        *((1 / 7, 0, kind) for kind in ("one", "most", "unavoidable", "two sizes")),
        (1, 0, "unavoidable"),
        (1e-12 / 7, 0, "none"),
        (1e-6 / 7, 0, "one"),
        (1e10 / 7, 0, "none"),
        (1, 1e11, "none"),
        (1 / 7, 0, "many sizes, unavoidable"),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_a_tour_that_is_proven_is_the_best(scale, offset, kind, seed):
    rng = np.random.default_rng(seed)
    times = offset + scale * rng.integers(1, 100, (4, N))
    plant = bl.Plant(times, "ZW", setup={"U2": banned(kind, rng)})
    best = bl.best_order(plant, effort=0.03, progress=False)
    assert best.proven == (kind != "many sizes, unavoidable")
    this, least = exact_lengths(plant, best.order)
    assert this == pytest.approx(least, rel=1e-14 if best.proven else 0.01, abs=0)


def scaled(plant, by):
    setup = {name: plant.setup_table(name) * by for name in plant.setup}
    tanks = [
        bl.Tank(t.name, t.after, pd.Series(dict(plant.limits[t.name])) * by) for t in plant.tanks
    ]
    return bl.Plant(plant.processing * by, plant.policy, plant.transfer * by, setup, tanks)


@pytest.mark.parametrize("by", [1e-9, 1e-7 / 3, 1 / 3600, 1 / 60, 1 / 3, 1e6 / 7, 1e10 / 3])
def test_the_free_limit_is_rounded_up(by):
    plant = scaled(bl.examples.tight("ZW-NIS"), by)
    assert 14 * by * (1 - 1e-15) <= bl.free_limit(plant) <= 14 * by * (1 + 1e-7)


@pytest.mark.parametrize("by, limit", [(0.1, 1.4), (1e-3, 0.014), (10**9 + 1, 14_000_000_014)])
def test_a_round_free_limit_stays_round(by, limit):
    assert bl.free_limit(scaled(bl.examples.tight("ZW-NIS"), by)) == limit


@settings(max_examples=40)
@given(
    plants(policy=["NIS", "ZW", "ZW", "NIS"], gaps=[1, 3], tanks="one"),
    st.sampled_from([1e-6 / 7, 1 / 60, 1, 1e4 / 7, 1e9]),
    st.sampled_from([None, "U3"]),
)
def test_the_free_limit_costs_nothing_and_a_shorter_one_does(case, by, after):
    plant, order = scaled(case[0].with_limit(None), by), case[1]

    def end(limit):
        return bl.schedule(plant.with_limit(limit, after), order).leave[-1][-1]

    free = bl.free_limit(plant, after, order)
    assert end(free) == pytest.approx(end(None), rel=1e-10, abs=0)
    shorter = free * (1 - 1e-5)
    if shorter > 2 * max(plant.a[3] if after else plant.a[1] + plant.a[3]):
        assert end(shorter) > end(None)


@pytest.mark.parametrize("first", [0, 1])
def test_units_named_by_numbers(first):
    times = pd.DataFrame([[1, 1], [1, 1], [9, 1]], [first, 7, 8])
    plant = bl.Plant(times, transfer=[0, 1, 2, 0], tanks=[bl.Tank("S", first), bl.Tank("T", 7)])
    assert bl.free_limit(plant, first) == bl.free_limit(plant, str(first)) == 2
    with pytest.raises(bl.PlantError, match=f"unknown unit with tanks after it, '8'. Use: {first}"):
        bl.free_limit(plant, 8)
