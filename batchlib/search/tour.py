"""The best order of a line that is ZW throughout, as a shortest tour. Lesson 13 explains it.

The stops are the products, and one more for the empty plant. The tour takes each product as often
as it has batches. A solver chooses how often each change of product is made; if those changes fall
apart into several loops, it is told to join them, and asked again.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import csr_array, eye_array, kron
from scipy.sparse.csgraph import connected_components

from .many_orders import Orders, Sweeper, Times

MOST_NODES = 20_000  # of the solver's own search, in one round
LARGEST_COST = 1e7  # The solver overlooks differences under 1e-6.
WIDEST_RANGE = 1e10  # of the largest cost to the least difference between two times


class Tour(NamedTuple):
    order: Orders
    proven: bool


def tours(sweep: Sweeper, batches: Orders, rounds: int) -> Iterator[Tour]:
    """Give an order after each round. The last is proven best, unless the rounds run out.

    It gives none if the times differ so widely in size that the solver would overlook some.
    """
    products, known, counts = np.unique(batches, return_inverse=True, return_counts=True)
    visits, cost = np.append(counts, 1), solver_costs(sweep, products, known)
    if cost is None:
        return
    n = len(visits)
    one_each, every = eye_array(n), np.ones((1, n))
    rules = [
        LinearConstraint(kron(one_each, every), visits, visits),  # Leave each stop so often,
        LinearConstraint(kron(every, one_each), visits, visits),  # and come to it so often.
    ]
    bounds = 0, (np.minimum.outer(visits, visits) - np.eye(n)).ravel()
    options = {"mip_rel_gap": 0, "node_limit": MOST_NODES}
    for _ in range(rounds):
        found = milp(cost.ravel(), integrality=1, bounds=bounds, constraints=rules, options=options)
        if found.x is None:
            return
        changes = found.x.round().astype(int).reshape(n, n)
        loops, loop_of = connected_components(changes, directed=False)
        joined = _joined(changes, cost)
        proven = found.success and ((joined - changes) * cost).sum() <= 1e-5
        yield Tour(products[_walk(joined)], bool(proven))
        if proven or loops == 1:
            return
        for loop in range(loops):
            ways_out = np.outer(loop_of == loop, loop_of != loop)
            rules.append(LinearConstraint(csr_array(ways_out.reshape(1, -1) * 1.0), lb=1))


def _joined(changes: Orders, cost: Times) -> Orders:
    """Make one tour of several loops: cross two changes over, each time the cheapest two."""
    changes = changes.copy()
    while True:
        loops, loop_of = connected_components(changes, directed=False)
        if loops == 1:
            return changes
        old, new = changes.nonzero()
        crossed = cost[old[:, None], new] - cost[old, new][:, None]
        extra = np.where(loop_of[old][:, None] != loop_of[old], crossed + crossed.T, np.inf)
        one, other = np.unravel_index(extra.argmin(), extra.shape)
        for k, instead in (one, other), (other, one):
            changes[old[k], new[k]] -= 1
            changes[old[k], new[instead]] += 1


def _walk(changes: Orders) -> list[int]:
    """Follow every change once, from the empty plant back to it (Hierholzer's method)."""
    left = changes.copy()
    path, done = [len(left) - 1], []
    while path:
        if left[path[-1]].any():
            stop = int(left[path[-1]].argmax())
            left[path[-1], stop] -= 1
            path.append(stop)
        else:
            done.append(path.pop())
    return done[::-1][1:-1]


def distances(sweep: Sweeper, products: Orders) -> Times:
    """From each product's start to the next one's. The last row and column are the empty plant."""
    n = len(products)
    alone = sweep.unrounded(products[:, None])
    pairs = np.column_stack([products.repeat(n), np.tile(products, n)])
    table = np.zeros((n + 1, n + 1))
    table[:n, :n] = sweep.unrounded(pairs).reshape(n, n) - alone
    table[:n, n] = alone  # After the last start, that batch still has to run.
    return table


def solver_costs(sweep: Sweeper, products: Orders, known: Orders) -> Times | None:
    """Give the distances as costs for the solver, or None if their range stays too wide.

    The solver's tolerance is fixed, so one huge distance would hide the differences between the
    rest. A set-up of 1e12, to ban a change, is such a one. No step here alters the shortest tour.

    known: any order of the batches, as places in `products`. A good one helps.
    """
    cost = distances(sweep, products)
    if cost.max() <= LARGEST_COST and not (cost % 1).any():
        return cost
    stops = np.append(known, len(products))
    cost -= cost.min(axis=1, keepdims=True)  # Every tour pays this to leave a stop,
    cost -= cost.min(axis=0)  # and this to come to one.
    least = _least_difference(sweep)
    length = cost[stops, np.roll(stops, -1)].sum()
    cost = np.minimum(cost, 2 * length + least)  # A change that is longer than a tour stays so.
    cost = _with_bans_lowered(cost, len(stops), least)
    if cost.max() > WIDEST_RANGE * least:
        return None
    return cost / (cost.max() or 1) * LARGEST_COST


def _with_bans_lowered(cost: Times, changes: int, least: float) -> Times:
    """Lower the costs that dwarf all others, but so that one more is still never worth it."""
    banned = cost > cost.max() / 2
    if not banned.any():
        return cost
    rest = np.where(banned, cost - cost[banned].min(), cost)
    enough = 2 * changes * rest.max() + least
    return rest + banned * enough if enough < cost[banned].min() else cost


def _least_difference(sweep: Sweeper) -> float:
    """The least by which two of the plant's times differ, dust apart."""
    tables = [np.zeros(1), np.array(sweep.plant.t + sweep.plant.a), *sweep.setup.values()]
    times = np.unique(np.concatenate([table.ravel() for table in tables]))
    steps = np.diff(times)
    return float(steps[steps > 1e-15 * times[1:]].min())
