"""The two sweeps of `sweeps.py` again, on arrays: one column for each of many orders."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..inputs.errors import PlantError, expect
from ..numeric.tolerance import EPS
from ..plant import Plant

Times = NDArray[np.float64]
Orders = NDArray[np.integer[Any]]

CELLS = 40_000  # Orders are swept in blocks of this many units × orders, to stay in the cache.


def makespans(plant: Plant, orders: ArrayLike) -> Times:
    """Give the makespans of many orders at once.

    Args:
        plant: The plant.
        orders: A 2-D array with an order in each row, as product positions from 0.

    Returns:
        An array with a makespan for each row.

    Example:
        >>> bl.makespans(bl.Plant([[5, 1], [1, 5]]), [[0, 1], [1, 0]]).tolist()
        [11.0, 7.0]
    """
    expect(plant, Plant, "makespans")
    try:
        array = np.asarray(orders)
    except ValueError:
        raise PlantError("The orders differ in length. Give each the same number.") from None
    if array.ndim != 2 or array.shape[1] == 0 or array.dtype.kind not in "iu":
        raise PlantError(
            "orders must be a 2-D array of whole numbers, one order in each row, such as "
            "[[0, 1], [1, 0]]. The numbers are product positions, counted from 0."
        )
    if array.size and (array.min() < 0 or array.max() >= len(plant.products)):
        row, column = np.argwhere((array < 0) | (array >= len(plant.products)))[0]
        raise PlantError(
            f"orders[{row}][{column}] is {array[row, column]}. "
            f"Product positions run from 0 to {len(plant.products) - 1}."
        )
    return _rounded(Sweeper(plant).unrounded(array), 9)


def _rounded(spans: Times, decimals: int) -> Times:
    return np.where(spans % 1, np.round(spans, decimals), spans)  # as `tidy` does


class Sweeper:
    """A plant as arrays. Calling it gives the makespans of orders that are known to be valid."""

    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        a = np.array(plant.a, dtype=float)
        self.work = a[:-1] + np.array(plant.t, dtype=float)  # filling and processing
        self.out = a[1:] if a[1:].any() else None
        self.setup = {name: np.array(value, dtype=float) for name, value in plant.setup.items()}
        self.limit = {tank: np.full(len(plant.products), -np.inf) for tank in plant.limits}
        for row in plant.usable:
            for p, tanks in enumerate(row):
                for tank, limit in tanks:
                    self.limit[tank][p] = limit
        self.barred = {tank: np.where(v < 0, np.inf, 0) for tank, v in self.limit.items()}
        # Rounding makes ties of what differs by dust. Very short times need more decimals.
        self.decimals = 9 - int(np.log10(np.clip(self.work.max() or 1, 1e-99, 1)))

    def __call__(self, orders: Orders) -> Times:
        return _rounded(self.unrounded(orders), self.decimals)

    def unrounded(self, orders: Orders) -> Times:
        size = max(256, min(4096, CELLS // len(self.plant.units)))
        blocks = [self._sweep(orders[n : n + size]) for n in range(0, len(orders), size)]
        return np.concatenate([np.empty(0), *blocks])

    def _change(self, equipment: str, before: Orders, after: Orders) -> Times:
        setup = self.setup[equipment]
        return setup[before, after] if setup.ndim else setup * (before != after)

    def _sweep(self, orders: Orders) -> Times:
        plant, width, last = self.plant, len(orders), len(self.plant.units) - 1
        direct = [not plant.banks[i] and plant.policy[i] != "UIS" for i in range(last)]
        ready, leave = np.zeros((2, last + 1, width))
        emptied = {tank: np.zeros(width) for tank in plant.limits}
        held = {tank: np.full(width, -1) for tank in plant.limits}  # -1: nothing yet
        before = None
        for p in np.ascontiguousarray(orders.T, dtype=np.intp):
            work = self.work.take(p, axis=1)
            out = None if self.out is None else self.out.take(p, axis=1)
            for i, unit in enumerate(plant.units):
                if before is not None and unit in self.setup:
                    ready[i] += self._change(unit, before, p)
            free = {tank: emptied[tank] + self.barred[tank].take(p) for tank in emptied}
            for tank in free.keys() & self.setup.keys():
                free[tank] += self._change(tank, held[tank], p) * (held[tank] >= 0)

            enter = ready  # Forward. Each row of `ready` is raised, in place, to the entry time.
            for i, bank in enumerate(plant.banks):
                np.add(enter[i], work[i], out=leave[i])
                if bank:
                    np.maximum(leave[i], np.min([free[k] for k in bank], axis=0), out=leave[i])
                if i < last:
                    arrival = leave[i] if direct[i] or out is None else leave[i] + out[i]
                    np.maximum(enter[i + 1], arrival, out=enter[i + 1])

            for i in range(last - 1, -1, -1):  # Backward.
                if bank := plant.banks[i]:
                    end = enter[i + 1] if out is None else enter[i + 1] + out[i]
                    best, choice = np.full(width, np.inf), np.zeros(width, dtype=np.intp)
                    for n, tank in enumerate(bank):
                        start = np.maximum(leave[i], free[tank])
                        np.maximum(start, end - self.limit[tank].take(p), out=start)
                        sooner = start < best - EPS
                        best, choice = np.where(sooner, start, best), np.where(sooner, n, choice)
                    leave[i] = best
                    for n, tank in enumerate(bank):
                        emptied[tank] = np.where(choice == n, end, emptied[tank])
                        if tank in self.setup:
                            held[tank] = np.where(choice == n, p, held[tank])
                elif direct[i]:
                    leave[i] = enter[i + 1]
                if i and plant.policy[i] == "ZW":
                    np.subtract(leave[i], work[i], out=enter[i])

            if out is not None:
                leave += out
            ready, leave, before = leave, enter, p
        return np.array(ready[last])
