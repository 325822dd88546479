"""The readings of one kernel's life, and how they get into the source of the logbook's cell."""

import ast
from dataclasses import dataclass, field

from flowlib.rig.logbook import MOST_RUNS, Logbook, as_line, heading, parse_line
from flowlib.rig.meters import Reading, meter_of


@dataclass
class Bench:
    """What the rig's widget and `keep` share."""

    owner: str
    kept: list[Reading] = field(default_factory=list)
    """In the logbook's cell."""
    fresh: list[Reading] = field(default_factory=list)
    """Recorded, but not yet seen in that cell. They stay here until they are, so none is lost."""
    written: list[Reading] = field(default_factory=list)
    """Those of `fresh` that the front end has been asked to put in the cell."""
    struck: list[Reading] = field(default_factory=list)
    """In that cell behind a #. Their numbers are not used again."""

    @property
    def logbook(self) -> Logbook:
        return Logbook(self.owner, (*self.kept, *self.fresh))

    @property
    def unwritten(self) -> list[Reading]:
        return [reading for reading in self.fresh if reading not in self.written]

    def record(self, meter: str, valve: int) -> Reading:
        """Raises ValueError if the reading is not wanted."""
        earlier = self.logbook.of(meter)
        if not valve and any(not reading.valve for reading in earlier):
            raise ValueError("You have this gauge's zero already. Open the valve.")
        if valve and sum(bool(reading.valve) for reading in earlier) >= MOST_RUNS:
            raise ValueError(f"{MOST_RUNS} runs are the most for one meter. Go on to the next.")
        run = 1 + max((r.run for r in (*earlier, *self.struck) if r.meter == meter), default=0)
        self.fresh.append(meter_of(self.owner, meter).read(run, valve))
        return self.fresh[-1]

    def extend(self, text: str) -> str:
        """The cell's text, with the readings that it lacks."""
        lines = text.split("\n")
        self.kept = list(Logbook.parse(lines).readings)
        comments = (line.strip().lstrip("#") for line in lines if line.strip().startswith("#"))
        self.struck = list(filter(None, map(parse_line, comments)))
        arrived = {reading[:3] for reading in (*self.kept, *self.struck)}  # even if they were edited since
        self.fresh = [reading for reading in self.fresh if reading[:3] not in arrived]
        if not self.fresh:
            return text
        start = [] if Logbook.parse(lines).owner else heading(self.owner)
        return "\n".join(["", *start, *filter(str.strip, lines), *map(as_line, self.fresh), ""])


_benches: dict[str, Bench] = {}


def bench_of(owner: str) -> Bench:
    return _benches.setdefault(owner, Bench(owner))


def rewritten(source: str, old: str, new: str) -> str | None:
    """A cell's source with `readings = old` changed to `new`, and all else as it was. None if it has no such line."""
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return None
    for statement in statements:
        value = statement.value if isinstance(statement, ast.Assign) else None
        if isinstance(value, ast.Constant) and value.value == old and '"""' not in new and "\\" not in new:
            whole, literal = (ast.get_source_segment(source, node) or "" for node in (statement, value))
            before = "\n".join(source.split("\n")[: statement.lineno - 1])
            return before + source[len(before) :].replace(
                whole, f'{whole.removesuffix(literal)}"""{new}"""', 1
            )
    return None
