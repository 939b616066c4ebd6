"""The plant: units in series, the tanks between them, and every time they take."""

import math
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import mode
from typing import Any

import numpy as np
import pandas as pd

from .support import inputs
from .support.inputs import EPS, Frozen, Grid, PlantError
from .support.text import count, listed, literal, num, table

POLICIES = ("ZW", "NIS", "UIS")


@dataclass(frozen=True)
class Tank:
    """A tank after a unit. By default it takes every product, with no limit.

    `limit` caps the whole stay, filling and emptying included. It is one number, or a dict from
    product to limit; the tank then takes only the products in the dict.
    """

    name: str
    after: str
    limit: float | Mapping[str, float] | None = math.inf
    products: Sequence[str] | None = None

    def __post_init__(self) -> None:
        name = inputs.name(self.name, "tank")
        where = f"Tank {name}"
        products, limit = self.products, self.limit
        if products is not None:
            if not pd.api.types.is_list_like(products):
                raise PlantError(f"{where}: give products as a list, such as [{products!r}].")
            products = inputs.names(products, "product", where)
        if isinstance(limit, Mapping | pd.Series):
            given = dict(limit.items())
            keys = inputs.names(given, "product", where)
            if products is not None and (odd := set(keys) ^ set(products)):
                raise PlantError(
                    f"{where}: products and limit disagree about {listed(sorted(odd))}. "
                    "List the same products in both, or leave products out."
                )
            pairs = zip(keys, given.values(), strict=True)
            limit = Frozen({p: inputs.limit(v, f"{where}: the limit for {p}") for p, v in pairs})
        else:
            limit = inputs.limit(limit, f"{where}: the limit")
        after = inputs.name(self.after, f"unit before tank {name}")
        vars(self).update(name=name, after=after, limit=limit, products=products)


@dataclass(frozen=True, init=False, repr=False)
class Plant:
    """A serial batch plant. It cannot be changed; `replace` and `with_limit` make new ones.

    processing: a DataFrame with units down and products across, or nested lists.
    policy: "ZW", "NIS" or "UIS", or one of these for each unit.
    transfer: a number, or a table like processing with the feed as an extra first row.
    setup: a number for every change of product on every unit, or a dict from unit or tank
        name to a number or a from/to table.
    tanks: a list of `Tank`.
    """

    units: tuple[str, ...]
    products: tuple[str, ...]
    policy: tuple[str, ...]
    t: Grid  # t[i][p]: processing, counted from 0
    a: Grid  # a[i][p]: the transfer into unit i, so a[i + 1][p] is the one out of it
    setup: Mapping[str, float | Grid]  # Equipment with no set-up is left out.
    tanks: tuple[Tank, ...] = field(compare=False)
    banks: tuple[tuple[str, ...], ...]  # banks[i]: the names of the tanks after unit i
    limits: Mapping[str, Mapping[str, float]]  # limits[tank][product], if it takes the product

    def __init__(
        self,
        processing: Any,
        policy: str | Iterable[str] | Mapping[str, str] = "NIS",
        transfer: Any = 0,
        setup: Any = 0,
        tanks: Iterable[Tank] = (),
    ) -> None:
        data = inputs.frame(processing, "processing")
        if data.empty:
            raise PlantError("processing is empty. Give at least one unit and one product.")
        units, products = _names(data.index, "unit"), _names(data.columns, "product")
        put = vars(self).update
        put(units=units, products=products, t=inputs.grid(data, units, products, "processing"))
        put(policy=self._policy(policy), a=self._transfer(transfer))
        self._add_tanks(tanks)
        put(setup=self._setups(setup))

    def _add_tanks(self, tanks: Iterable[Tank]) -> None:
        put = vars(self).update
        put(tanks=_tanks(tanks))
        self._check_places()
        put(banks=tuple(tuple(k.name for k in self.tanks if k.after == u) for u in self.units))
        put(limits=Frozen({k.name: self._limits(k) for k in self.tanks}))
        self._check_banks()

    @property
    def processing(self) -> pd.DataFrame:
        """A copy of the processing times."""
        return pd.DataFrame(self.t, index=list(self.units), columns=list(self.products))

    @property
    def transfer(self) -> pd.DataFrame:
        """A copy of the transfer times: the feed, then the move out of each unit."""
        return pd.DataFrame(
            self.a, index=[feed(self.units), *self.units], columns=list(self.products)
        )

    @cached_property
    def position(self) -> Mapping[str, int]:
        """Each product's column, counted from 0."""
        return Frozen({product: p for p, product in enumerate(self.products)})

    @cached_property
    def usable(self) -> tuple[tuple[tuple[tuple[str, float], ...], ...], ...]:
        """usable[i][p]: each tank after unit i that can serve product p, with its limit."""
        found: list[list[list[tuple[str, float]]]] = [[[] for _ in row] for row in self.t]
        for i, bank in enumerate(self.banks):
            for tank in bank:
                for product, limit in self.limits[tank].items():
                    p = self.position[product]
                    if limit >= 2 * self.a[i + 1][p] - EPS:
                        found[i][p].append((tank, limit))
        return tuple(tuple(map(tuple, row)) for row in found)

    def setup_time(self, equipment: str, before: int, after: int) -> float:
        """Give the set-up of a unit or tank between two products, by their positions."""
        setup = self.setup.get(equipment, 0)
        return setup[before][after] if isinstance(setup, tuple) else setup * (before != after)

    def setup_table(self, equipment: str) -> pd.DataFrame:
        """Give a copy of a unit's or tank's set-ups, from each product (down) to each (across)."""
        name = inputs.known(equipment, (*self.units, *self.limits), "unit or tank", "setup_table")
        labels, each = list(self.products), range(len(self.products))
        times = [[self.setup_time(name, q, p) for p in each] for q in each]
        return pd.DataFrame(times, labels, labels)

    def setup_pairs(self, equipment: str) -> tuple[float, dict[tuple[str, str], float]]:
        """Give the usual set-up for a change of product, and the (from, to) pairs that differ."""
        setup = self.setup.get(equipment, 0)
        if not isinstance(setup, tuple):
            return setup, {}
        cells = {(q, p): v for q, row in enumerate(setup) for p, v in enumerate(row)}
        usual = mode([v for (q, p), v in cells.items() if q != p] or [0])
        odd = {(q, p): v for (q, p), v in cells.items() if v != usual * (q != p)}
        return usual, {(self.products[q], self.products[p]): v for (q, p), v in odd.items()}

    def sequence(self, order: Iterable[str] | None = None) -> tuple[str, ...]:
        """Check an order of product names. The default is one batch of each, in column order."""
        if order is None:
            return self.products
        batches = list(order) if inputs.is_list(order) else []
        if not batches:
            raise PlantError(
                f"The order must be a list of one or more product names, not {order!r}. "
                f"Choose from: {listed(self.products)}."
            )
        return tuple(
            inputs.known(batch, self.position, "product", f"Place {n} of the order")
            for n, batch in enumerate(batches, 1)
        )

    def replace(self, **changes: Any) -> "Plant":
        """Make a plant like this one, with the given arguments of `Plant` changed."""
        tanks = _tanks(changes.get("tanks", self.tanks))
        gone = set(self.limits) - {tank.name for tank in tanks}
        setup = {name: value for name, value in self.setup.items() if name not in gone}
        if changes.keys() == {"tanks"}:  # A slider does this, so the tables are not read again.
            new = object.__new__(Plant)
            vars(new).update({k: vars(self)[k] for k in ("units", "products", "policy", "t", "a")})
            vars(new).update(setup=Frozen(setup))
            new._add_tanks(tanks)
            return new
        kept: dict[str, Any] = {"policy": self.policy, "transfer": self.a, "setup": setup}
        data = changes.pop("processing") if "processing" in changes else self.processing
        data = inputs.frame(data, "processing")
        if data.shape == (len(self.units), len(self.products)):
            if not inputs.is_labelled(data.index):
                data = data.set_axis(list(self.units))
            if not inputs.is_labelled(data.columns):
                data = data.set_axis(list(self.products), axis=1)
        if (tuple(data.index), tuple(data.columns)) != (self.units, self.products):
            # What is kept must now be matched by name.
            kept["policy"] = dict(zip(self.units, self.policy, strict=True))
            kept["transfer"] = self.transfer if np.ptp(self.a) else self.a[0][0]
            tables = [name for name, value in setup.items() if isinstance(value, tuple)]
            kept["setup"] = {**setup, **{name: self.setup_table(name) for name in tables}}
        return Plant(data, **{**kept, **changes, "tanks": tanks})

    def with_limit(self, limit: float | None, after: str | None = None) -> "Plant":
        """Make a plant with this limit on every tank, or on those after one unit."""
        banks = [unit for unit, bank in zip(self.units, self.banks, strict=True) if bank]
        if not banks:
            raise PlantError("This plant has no tanks, so there is no limit to set. Add a Tank.")
        if after is not None:
            banks = [inputs.known(after, banks, "unit with tanks after it", "after")]
        return self.replace(
            tanks=[
                Tank(k.name, k.after, limit, list(self.limits[k.name])) if k.after in banks else k
                for k in self.tanks
            ]
        )

    def _policy(self, policy: Any) -> tuple[str, ...]:
        if isinstance(policy, Mapping | pd.Series):
            series = pd.Series(policy)
            policy = series.iloc[inputs.positions(series.index, self.units, "unit", "policy")]
        given = list(policy) if inputs.is_list(policy) else [policy] * len(self.units)
        if len(given) != len(self.units):
            raise PlantError(
                f"policy has {count(len(given), 'entry', 'entries')} for "
                f"{count(len(self.units), 'unit')}. Give one for each of {listed(self.units)}."
            )
        return tuple(
            policy_name(value, f"The policy of {unit}")
            for unit, value in zip(self.units, given, strict=True)
        )

    def _transfer(self, transfer: Any) -> Grid:
        if not pd.api.types.is_list_like(transfer):
            row = (inputs.time(transfer, "transfer"),) * len(self.products)
            return (row,) * (len(self.units) + 1)
        data = inputs.frame(transfer, "transfer")
        first = feed(self.units)
        if inputs.is_labelled(data.index) and len(data) > len(self.units):
            labels = [str(label).strip() for label in data.index]
            named = [n for n, text in enumerate(labels) if text.lower() == "feed"]
            spare = [n for n in named if labels[n] not in self.units] or named or [0]
            if named or labels[0] not in self.units:
                labels[spare[0]] = first
            data = data.set_axis(labels)
        return inputs.grid(data, (first, *self.units), self.products, "transfer")

    def _check_places(self) -> None:
        inputs.names([*self.units, *(k.name for k in self.tanks)], "unit or tank", "The plant")
        for tank in self.tanks:
            inputs.known(tank.after, self.units, "unit", f"Tank {tank.name}")
            if tank.after == self.units[-1]:
                raise PlantError(
                    f"Tank {tank.name} comes after the last unit, {tank.after}. "
                    "A tank stands between two units: move it earlier or remove it.",
                    about=("tank", tank.name),
                )
            if self.policy[self.units.index(tank.after)] == "UIS":
                raise PlantError(
                    f"Tank {tank.name} comes after {tank.after}, which is UIS and so has "
                    f"unlimited storage already. Remove it, or make {tank.after} NIS or ZW.",
                    about=("tank", tank.name),
                )

    def _limits(self, tank: Tank) -> Mapping[str, float]:
        limit = tank.limit
        if not isinstance(limit, Mapping):
            takes = self.products if tank.products is None else tank.products
            limit = dict.fromkeys(takes, math.inf if limit is None else limit)
        for product in limit:
            inputs.known(product, self.position, "product", f"Tank {tank.name}")
        return Frozen({p: limit[p] for p in sorted(limit, key=self.position.__getitem__)})

    def _setups(self, setup: Any) -> Mapping[str, float | Grid]:
        if not isinstance(setup, Mapping | pd.Series):
            if pd.api.types.is_list_like(setup):
                raise PlantError('setup must be a number or a dict, such as {"U1": table}.')
            setup = dict.fromkeys(self.units, inputs.time(setup, "setup"))
        given, result = dict(setup.items()), {}
        keys = inputs.names(given, "unit or tank", "setup")
        for key, value in zip(keys, given.values(), strict=True):
            inputs.known(key, (*self.units, *self.limits), "unit or tank", "setup")
            if pd.api.types.is_list_like(value):
                value = inputs.grid(value, self.products, self.products, f"The set-up of {key}")
                first = value[0][-1]  # A table that one number describes is kept as that number.
                rows = enumerate(value)
                if all(v == first * (q != p) for q, row in rows for p, v in enumerate(row)):
                    value = first
            else:
                value = inputs.time(value, f"The set-up of {key}") * (len(self.products) > 1)
            if value:
                result[key] = value
        return Frozen(result)

    def _check_banks(self) -> None:
        for i, bank in enumerate(self.banks):
            stuck = [p for p, tanks in enumerate(self.usable[i]) if bank and not tanks]
            if not stuck:
                continue
            p = max(stuck, key=self.a[i + 1].__getitem__)
            product, move = self.products[p], self.a[i + 1][p]
            limits = {k: self.limits[k][product] for k in bank if product in self.limits[k]}
            if not limits:
                raise PlantError(
                    f"No tank after {self.units[i]} takes {product}, and every batch must pass "
                    f"through one. Let one of {listed(bank)} take it.",
                    about=("product", product),
                )
            tank = max(limits, key=limits.__getitem__)
            raise PlantError(
                f"Tank {tank} may keep {product} only {num(limits[tank])}, but filling and "
                f"emptying take {num(move)} each. "
                f"The smallest limit that works is {num(2 * move)}.",
                about=("limit", tank, product),
            )

    def __repr__(self) -> str:
        units = listed(f"{u} {policy}" for u, policy in zip(self.units, self.policy, strict=True))
        tanks = listed(f"{tank.name} after {tank.after}" for tank in self.tanks) or "none"
        return f"Plant(units: {units}; products: {listed(self.products)}; tanks: {tanks})"

    def _repr_html_(self) -> str:
        rows = [[u, how, *t] for u, how, t in zip(self.units, self.policy, self.t, strict=True)]
        parts = {"Processing": table(["unit", "policy", *self.products], rows)}
        if len({time for row in self.a for time in row}) == 1:
            parts["Transfer"] = f"<div>all {num(self.a[0][0])}</div>"
        else:
            rows = [[u, *a] for u, a in zip(self.transfer.index, self.a, strict=True)]
            parts["Transfer"] = table(["out of", *self.products], rows)
        alike: dict[str, list[str]] = {}
        for name in self.setup:
            usual, odd = self.setup_pairs(name)
            but = listed((f"{q}→{p} {num(v)}" for (q, p), v in odd.items()), 25)
            alike.setdefault(num(usual) + (f", but {but}" if odd else ""), []).append(name)
        lines = [f"<div>{literal(f'{listed(on)}: {v}')}</div>" for v, on in alike.items()]
        parts["Set-up for a change"] = "".join(lines) or "<div>none</div>"
        if self.tanks:
            rows = [[k.name, k.after, *self._limit_cells(k)] for k in self.tanks]
            parts["Tank limits (– not allowed)"] = table(["tank", "after", *self.products], rows)
        box = '<div style="display:inline-block;vertical-align:top;margin:0 2em 0.5em 0">'
        return "".join(f"{box}<b>{title}</b>{html}</div>" for title, html in parts.items())

    def _limit_cells(self, tank: Tank) -> list[str]:
        limits, usable = self.limits[tank.name], self.usable[self.units.index(tank.after)]
        return [
            num(limits[p]) + " (too short)" * (tank.name not in dict(usable[n]))
            if p in limits
            else "–"
            for n, p in enumerate(self.products)
        ]


def feed(units: Iterable[str]) -> str:
    """The label of the transfer table's first row, which no unit has."""
    label = "feed"
    while label in units:
        label = f"({label})"
    return label


def policy_name(value: Any, where: str) -> str:
    """Return "ZW", "NIS" or "UIS", in whatever case it was typed."""
    policy = unicodedata.normalize("NFKC", str(value)).strip().upper()
    if policy not in POLICIES:
        hint = " For FIS, use NIS and add tanks with no limit." * (policy == "FIS")
        raise PlantError(f"{where} is {value!r}. Use ZW, NIS or UIS.{hint}")
    return policy


def _tanks(given: Any) -> tuple[Tank, ...]:
    tanks = tuple(given) if inputs.is_list(given) else None
    if tanks is None or not all(isinstance(tank, Tank) for tank in tanks):
        raise PlantError('tanks must be a list of Tank, such as [Tank("S1", after="U1")].')
    return tanks


def _names(axis: "pd.Index[Any]", kind: str) -> tuple[str, ...]:
    if inputs.is_labelled(axis):
        return inputs.names(axis, kind, "processing")
    return tuple(f"{kind[0].upper()}{n + 1}" for n in range(len(axis)))
