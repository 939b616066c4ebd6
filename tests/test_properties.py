"""Seeded properties: the sweeps against a linear programme, the paper and the rule check."""

import math

import numpy as np
import pytest
from hypothesis import given, strategies as st
from plants import plants
from scipy.optimize import linprog

import batchlib as bl


def linear_programme(plant, order, via):
    """The earliest times that keep the rules of docs/model.md, for a given choice of tanks."""
    m, n, rows, bounds = len(plant.units), len(order), [], []
    enter, leave = np.arange(2 * m * n).reshape(2, n, m)

    def at_least(later, earlier, gap):
        row = np.zeros(2 * m * n)
        row[later], row[earlier] = -1, 1
        rows.append(row)
        bounds.append(-gap)

    def setup(name, j, k):
        value = plant.setup.get(name, 0)
        q, p = plant.products.index(order[j]), plant.products.index(order[k])
        return value[q][p] if isinstance(value, tuple) else value * (q != p)

    a, t = plant.transfer[list(order)].to_numpy(), plant.processing[list(order)].to_numpy()
    for j in range(n):
        for i, unit in enumerate(plant.units):
            at_least(leave[j, i], enter[j, i], a[i, j] + t[i, j])
            if plant.policy[i] == "ZW":
                at_least(enter[j, i], leave[j, i], -a[i, j] - t[i, j])
            if j:
                at_least(enter[j, i], leave[j - 1, i], a[i + 1, j - 1] + setup(unit, j - 1, j))
            if i == m - 1:
                continue
            tank = via[j][i]
            stored = bool(tank) or plant.policy[i] == "UIS"
            at_least(enter[j, i + 1], leave[j, i], a[i + 1, j] * stored)
            if not stored:
                at_least(leave[j, i], enter[j, i + 1], 0)
            if tank and (limit := plant.limits[tank][order[j]]) < math.inf:
                at_least(leave[j, i], enter[j, i + 1], a[i + 1, j] - limit)
            for k in [k for k in range(j) if tank and via[k][i] == tank][-1:]:
                at_least(leave[j, i], enter[k, i + 1], a[i + 1, k] + setup(tank, k, j))
    answer = linprog(np.ones(2 * m * n), A_ub=rows, b_ub=bounds)
    assert answer.success
    return answer.x[enter], answer.x[leave]


@given(plants())
def test_schedule_keeps_the_rules_and_is_the_earliest(drawn):
    s = bl.schedule(*drawn)
    assert bl.violations(s) == []
    enter, leave = linear_programme(*drawn, s.via)
    np.testing.assert_allclose(s.enter, enter, atol=1e-6)
    np.testing.assert_allclose(s.leave, leave, atol=1e-6)


@given(plants())
def test_no_other_tank_lets_the_last_batch_leave_sooner(drawn):
    plant, order = drawn
    s = bl.schedule(plant, order)
    for i, bank in enumerate(plant.banks):
        for tank in bank:
            if tank != s.via[-1][i] and order[-1] in plant.limits[tank]:
                via = [list(row) for row in s.via]
                via[-1][i] = tank
                gain = s.leave[-1][i] - linear_programme(plant, order, via)[1][-1, i]
                listed_earlier = bank.index(tank) < bank.index(s.via[-1][i])
                assert gain < (-1e-6 if listed_earlier else 1e-6)


@pytest.mark.parametrize(
    "method, policy, gaps",
    [
        ("zw", "Z", []),
        ("zw", "ZZ", []),
        ("nis", "N", []),
        ("nis", "NNNN", []),
        ("zw_nis", "ZZN", [2]),
        ("zw_nis", "ZZNNN", [2]),
        ("nis_zw", "NNZ", [2]),
        ("nis_zw", "NNNZZ", [3]),
        ("nis_zw_nis", "NNZZNN", [2, 4]),
    ],
)
@given(data=st.data())
def test_paper_equals_the_sweeps_outside_the_three_gaps(method, policy, gaps, data):
    drawn = data.draw(plants([{"Z": "ZW", "N": "NIS"}[c] for c in policy], gaps, tanks="own"))
    theirs, ours = getattr(bl.paper, method)(*drawn), bl.schedule(*drawn)
    np.testing.assert_allclose(theirs.leave, ours.leave, atol=1e-8)
    np.testing.assert_allclose(theirs.enter, ours.enter, atol=1e-8)
    assert bl.violations(theirs) == []


@given(plants(["NIS", "ZW", "ZW", "ZW", "NIS"], [1, 4], tanks="one"))
def test_inside_the_gaps_a_wrong_result_always_says_so(drawn):
    theirs, ours = bl.paper.nis_zw_nis(*drawn), bl.schedule(*drawn)
    assert np.allclose(theirs.leave, ours.leave, atol=1e-8) or bl.violations(theirs)


@given(plants(tanks="one"), st.sampled_from([0.5, 3, math.inf]), st.integers(0, 20))
def test_a_longer_limit_never_costs_time(drawn, extra, pick):
    plant, order = drawn
    tanks = [
        bl.Tank(
            k.name, k.after, {p: v + (extra if pick >> n & 1 else 0) for p, v in k.limit.items()}
        )
        for n, k in enumerate(plant.tanks)
    ]
    longer = bl.schedule(plant.replace(tanks=tanks), order)
    assert longer.makespan <= bl.schedule(plant, order).makespan + 1e-8


@given(plants())
def test_the_winning_term_is_c_and_the_chain_reaches_the_start(drawn):
    s = bl.schedule(*drawn)
    for i, unit in enumerate(s.plant.units):
        for j, batch in enumerate(s.batches):
            why = s.explain(unit, batch)
            assert why.winner.value == pytest.approx(s.leave[j][i], abs=1e-8)
            for term in why.terms:
                assert term.value <= why.time + 1e-8
                shown = eval(term.sum.numbers.replace("−", "-").replace("·", "*"))
                assert shown == pytest.approx(term.value, abs=1e-7)
    chain = [(link.i, link.j) for link in why.chain]
    assert len(set(chain)) == len(chain) and chain[-1] == (1, 1)


@given(plants(), st.integers(0, 99))
def test_makespans_equals_schedule(drawn, seed):
    plant, order = drawn
    orders = np.random.default_rng(seed).integers(len(plant.products), size=(8, len(order)))
    expected = [bl.schedule(plant, [plant.products[p] for p in row]).makespan for row in orders]
    np.testing.assert_allclose(bl.makespans(plant, orders), expected, atol=1e-8)
