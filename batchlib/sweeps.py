"""The earliest schedule of any plant: two sweeps along the units for each batch."""

from collections.abc import Iterable

from .plant import Plant
from .result import Schedule
from .support.inputs import EPS


def schedule(plant: Plant, order: Iterable[str] | None = None) -> Schedule:
    """Run the batches in the given order, each as early as the plant's rules allow.

    `order` is a list of product names, repeats allowed. The default is the column order.
    """
    order = plant.sequence(order)
    used: dict[str, tuple[float, int]] = {}  # unit or tank -> when it was emptied, and of what
    enter, leave, via = zip(*(_place(plant, plant.position[p], used) for p in order), strict=True)
    return Schedule(plant, order, enter, leave, via)


def _place(
    plant: Plant, p: int, used: dict[str, tuple[float, int]]
) -> tuple[tuple[float, ...], tuple[float, ...], tuple[str | None, ...]]:
    """Place one batch of product p behind those already in `used`, and add it there."""
    units, last = plant.units, len(plant.units) - 1
    t = [row[p] for row in plant.t]
    a = [row[p] for row in plant.a]  # a[i] fills unit i, and a[i + 1] empties it
    tanks = [row[p] for row in plant.usable]  # tanks[i]: (name, limit) of those after unit i
    direct = [not tanks[i] and plant.policy[i] != "UIS" for i in range(last)]

    def ready(equipment: str) -> float:
        """When the last batch is out and the set-up for this one is done."""
        if equipment not in used:
            return 0
        emptied, product = used[equipment]
        return emptied + plant.setup_time(equipment, product, p)

    # Forward: as early as each unit, and the first free tank, allow.
    enter, leave = [], []
    arrival: float = 0
    for i, unit in enumerate(units):
        enter.append(max(arrival, ready(unit)))
        leave.append(enter[i] + (a[i] + t[i]))
        if tanks[i]:
            leave[i] = max(leave[i], min(ready(tank) for tank, _ in tanks[i]))
        if i < last:
            arrival = leave[i] if direct[i] else leave[i] + a[i + 1]

    # Backward: a wait that a place cannot absorb is handed to the place before it.
    via: list[str | None] = [None] * len(units)
    for i in range(last, -1, -1):
        if tanks[i]:  # A tank absorbs it up to its limit. The batch takes the one it can soonest.
            emptied, done = enter[i + 1] + a[i + 1], leave[i]
            for tank, limit in tanks[i]:
                start = max(done, ready(tank), emptied - limit)
                if via[i] is None or start < leave[i] - EPS:
                    leave[i], via[i], chosen = start, tank, tank
            used[chosen] = emptied, p
        elif i < last and direct[i]:  # A direct link absorbs nothing.
            leave[i] = enter[i + 1]
        if plant.policy[i] == "ZW":  # Nor does a ZW unit: the batch must enter later.
            enter[i] = max(enter[i], leave[i] - (a[i] + t[i]))
        used[units[i]] = leave[i] + a[i + 1], p
    return tuple(enter), tuple(leave), tuple(via)
