"""What the user has settled about a file, and what the reader then finds and assumes."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..display.words import count, listed
from ..inputs.errors import PlantError
from .cells import Cell, keyword


@dataclass(frozen=True)
class Choices:
    """The arguments of `read_plant` that bear on a file's layout."""

    rows: str | None = None
    skip: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    instance: int | str | None = None

    def __post_init__(self) -> None:
        if self.rows not in (None, "products", "units"):
            raise PlantError(f"rows is {self.rows!r}. Use 'products' or 'units'.")

    def spelled_as(self, headings: Collection[str]) -> "Choices":
        """Spell `skip` and `keep` as these headings do, so that each picks out just one."""

        def spelled(name: str) -> str:
            alike = [h for h in dict.fromkeys(headings) if h and keyword(h) == keyword(name)]
            if name in alike or not alike:
                return name
            if len(alike) > 1:
                raise PlantError(f"{name!r} could be {' or '.join(alike)}. Type it exactly.")
            return alike[0]

        skip, keep = tuple(map(spelled, self.skip)), tuple(map(spelled, self.keep))
        return replace(self, skip=skip, keep=keep)

    def skips(self, heading: str) -> bool:
        return bool(heading) and heading in self.skip

    def keeps(self, heading: str) -> bool:
        return bool(heading) and heading in self.keep

    def pick(self, names: list[str], found: "Findings") -> int:
        """The place, from 0, of the instance to read."""
        found.instances = names
        folded = [name.casefold() for name in names]
        if self.instance is None and len(names) == 1:
            return 0
        if str(self.instance).isdecimal() and 1 <= int(str(self.instance)) <= len(names):
            return int(str(self.instance)) - 1
        if self.instance and folded.count(str(self.instance).casefold()) == 1:
            return folded.index(str(self.instance).casefold())
        holds = f"the file holds {count(len(names), 'instance')}"
        if any(names):
            holds += f" ({listed(names, 8)})"
        if self.instance is not None:
            holds = f"instance is {self.instance!r}, but {holds}"
        raise PlantError(f"{holds}. Pick one with instance=, from 1 to {len(names)}.")


class SideDoubt(NamedTuple):
    """It is not known which side holds the products."""

    words: str  # the warning or the error that says so
    down: list[str]  # the names along each side, if it has any
    across: list[str]


@dataclass
class Findings:
    """It is filled in as reading goes on, so that even a refused file can offer its choices."""

    warnings: list[str] = field(default_factory=list)
    instances: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)  # the headings of those read as times
    left_out: list[str] = field(default_factory=list)
    time_units: list[tuple[str, Cell]] = field(default_factory=list)  # that headings give
    stray_policy: Cell | None = None  # one that stands above the table
    side_doubt: SideDoubt | None = None
    summary: str = ""
    units: tuple[str, ...] = ()
    products: tuple[str, ...] = ()

    def report(self, file: str) -> list[str]:
        """Say what was read. No list of words knows every heading, so each unit is named."""
        lines = [f"Read {file}: {self.summary}.", f"Units: {' → '.join(self.units)}"]
        lines.append(f"Products: {listed(self.products, 30)}")
        if self.left_out:
            lines.append(f"Left out: {listed(self.left_out)}")
        return lines
