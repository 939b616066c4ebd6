"""A plant that is being edited. It keeps every edit, even while the edits make no valid plant."""

import math
from dataclasses import dataclass, field
from itertools import count

from ..display.words import listed
from ..plant import Plant, Tank


@dataclass
class DraftTank:
    name: str
    after: str
    takes: set[str]
    limits: dict[str, float]  # for every product, so that one that is taken again has its limit
    in_use: bool = True
    handed_over: set[str] = field(default_factory=set)  # products that it left to another tank


class Draft:
    def __init__(self, start: Plant) -> None:
        self.start = start
        self.reset()

    def reset(self) -> None:
        plant = self.start
        self.policy = dict(zip(plant.units, plant.policy, strict=True))
        self.times: dict[tuple[str, str], float] = {}  # those edited, by unit and product
        self.bank_limit: dict[str, float] = {}  # where each bank's slider stands
        for unit, bank in zip(plant.units, plant.banks, strict=True):
            limits = [limit for tank in bank for limit in plant.limits[tank].values()]
            self.bank_limit[unit] = max(limits, default=math.inf)
        self._tanks = []  # with those that were removed, since they may be put back
        for tank in plant.tanks:
            given = plant.limits[tank.name]
            others = dict.fromkeys(plant.products, self.bank_limit[tank.after])
            self._tanks.append(DraftTank(tank.name, tank.after, set(given), {**others, **given}))

    def plant(self) -> Plant:
        """Make the plant, or raise a PlantError that says why there is none."""
        tanks = []
        for tank in self.tanks():
            limits = {p: limit for p, limit in tank.limits.items() if p in tank.takes}
            tanks.append(Tank(tank.name, tank.after, limits))
        return self.start.replace(policy=self.policy, processing=self.times, tanks=tanks)

    def tanks(self) -> list[DraftTank]:
        return [tank for tank in self._tanks if tank.in_use]

    def bank(self, unit: str) -> list[DraftTank]:
        return [tank for tank in self.tanks() if tank.after == unit]

    def has_own_limits(self) -> bool:
        """Say whether any product's limit differs from that of its bank."""
        given = [(tank.after, tank.limits[p]) for tank in self.tanks() for p in tank.takes]
        return any(limit != self.bank_limit[unit] for unit, limit in given)

    def set_bank_limit(self, unit: str, limit: float) -> None:
        self.bank_limit[unit] = limit
        for tank in self._tanks:
            if tank.after == unit:
                tank.limits = dict.fromkeys(tank.limits, limit)

    def add_tank(self, unit: str) -> str:
        """Put back the tank that was removed last, or else make one. Say what was done."""
        for tank in self._tanks:
            if tank.after == unit and not tank.in_use:
                if tank.handed_over:
                    self.bank(unit)[-1].takes -= tank.handed_over & tank.takes
                tank.in_use = True
                return f"{tank.name} is back."
        name, products = self._new_name(), self.start.products
        limits = dict.fromkeys(products, self.bank_limit[unit])
        self._tanks.append(DraftTank(name, unit, set(products), limits))
        return f"{name} accepts every product."

    def remove_tank(self, unit: str) -> str:
        """Remove a bank's last tank. Products that only it took go to the tank before it."""
        if not self.bank(unit):
            return ""
        *others, tank = self.bank(unit)
        tank.in_use, tank.handed_over = False, set()
        if others:
            tank.handed_over = tank.takes.difference(*(other.takes for other in others))
        if not tank.handed_over:
            return f"{tank.name} is gone."
        heir = others[-1]
        products = [p for p in self.start.products if p in tank.handed_over]
        for product in products:
            heir.takes.add(product)
            heir.limits[product] = tank.limits[product]
        return f"{tank.name} is gone, so {heir.name} now accepts {listed(products)}."

    def _new_name(self) -> str:
        taken = {*self.start.units, *(tank.name for tank in self._tanks)}
        return next(f"S{n}" for n in count(1) if f"S{n}" not in taken)
