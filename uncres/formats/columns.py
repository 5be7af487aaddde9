"""The columns that tables may have, and the headers that stand for them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from uncres._errors import InputError, listing, quote

_UNIT = re.compile(r"\([^()]*\)\s*$|\[[^\[\]]*\]\s*$")

CORNERS = ("min", "median", "max")


def fold(header: str) -> str:
    """'Capacity (veh/h)', 'capacity' and 'CAPACITY' are one header."""
    return re.sub(r"[\W_]+", "", _UNIT.sub("", header).casefold())


@dataclass(frozen=True)
class Schema:
    noun: str
    # Columns that must be there, under the first of these sets of headers that is complete.
    required: Sequence[tuple[str, ...]]
    # Every other column, with its other usual headers.
    optional: Mapping[str, tuple[str, ...]]
    numeric: frozenset[str]

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.required[0], *self.optional)

    def match(self, headers: Sequence[str], renamed: Mapping[str, str]) -> dict[str, int] | None:
        """The position of each column among the headers, or None if this is not a header row."""
        folded = [fold(header) for header in headers]
        chosen = {}
        for name, header in renamed.items():
            places = [place for place, each in enumerate(headers) if each.strip() == header]
            places = places or [place for place, each in enumerate(folded) if each == fold(header)]
            if places and name in self.names:
                chosen[name] = places

        def find(*spellings: str) -> list[int]:
            wanted = set(map(fold, spellings))
            return [place for place, each in enumerate(folded) if each in wanted]

        for spellings in self.required:
            pairs = zip(self.required[0], spellings, strict=True)
            found = {name: chosen.get(name) or find(spelling) for name, spelling in pairs}
            if all(found.values()):
                break
        else:
            return None
        for name, others in self.optional.items():
            found[name] = chosen.get(name) or find(name) or find(*others)
        for name, places in found.items():
            if len(places) > 1:
                raise InputError(
                    f"the headers {listing([quote(headers[place]) for place in places])} could "
                    f"each be '{name}'; rename all but one, or choose with --column {name}=HEADER"
                )
        return {name: places[0] for name, places in found.items() if places}


_DROP, _REPAIR = ([f"{name}_{corner}" for corner in CORNERS] for name in ("drop", "repair"))

LINKS = Schema(
    noun="link",
    required=[
        ("from", "to"),
        ("from_node", "to_node"),
        ("init_node", "term_node"),
        ("source", "target"),
        ("origin", "destination"),
        ("tail", "head"),
        ("u", "v"),
        ("station1", "station2"),
    ],
    optional={
        "id": ("link_id", "link"),
        "capacity": ("cap",),
        "directed": ("one_way",),
        "cost": (),
        "existing": (),
        "group": (),
        "drop": (),
        "repair": ("repair_time",),
        **dict.fromkeys(["reliability", "failure_probability", *_DROP, *_REPAIR], ()),
    },
    numeric=frozenset(
        {
            "capacity",
            "cost",
            "drop",
            "repair",
            "reliability",
            "failure_probability",
            *_DROP,
            *_REPAIR,
        }
    ),
)

NODES = Schema(
    noun="node",
    required=[("id",), ("node_id",), ("node",)],
    optional={
        **dict.fromkeys(
            ["name", "supply", "demand", "closed_zone", "load", "weight", "x", "y", *_REPAIR], ()
        ),
        "repair": ("repair_time",),
    },
    numeric=frozenset({"supply", "demand", "load", "weight", "x", "y", "repair", *_REPAIR}),
)
