"""A sheet as the numbers that a released notebook carries for `check`. No formula goes with it."""

import json
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from flowlib.questions.formulas import Value
from flowlib.questions.problem import Part
from flowlib.questions.sheet import Key, Listed, Probe, Sheet, Table

METADATA_KEY = "flow_workbook"
FORMAT = 2
_PART_FIELDS = ("name", "unit", "printed", "weight", "liquid", "signed", "array", "floor")
_LOG_RATIOS = [sign * 0.05 * 1.25**step for sign in (-1, 1) for step in range(24)] + [0.0]

Curve = list[list[float]]
"""How a later part moves with an earlier one: points (log of its ratio to the key, log of the later's)."""


def freeze(sheet: Sheet) -> str:
    curves = [
        [[_curve(sheet, part, source, case) for source in sources] for case in range(len(sheet.cases))]
        for part, sources in enumerate(sheet.sources)
    ]
    stored = {
        "id": sheet.id,
        "title": sheet.title,
        "parts": [frozen_part(part, _PART_FIELDS) for part in sheet.parts],
        "tolerance": sheet.tolerance,
        "erratum": sheet.erratum,
        "allow_flowlib": sheet.allow_flowlib,
        "cases": sheet.cases,
        "keys": [vars(key) | {"table": _rounded_table(key.table, sheet)} for key in sheet.keys],
        "slips": [
            vars(mistake) | {"tables": [_rounded_table(table, sheet) for table in mistake.tables]}
            for mistake in sheet.mistakes
        ],
        "probes": [_probe(probe, sheet) for probe in sheet.probes],
        "sources": sheet.sources,
        "curves": curves,
    }
    pairs = [[*pair, table and _rounded_table(table, sheet, 5)] for pair, table in sheet.pairs().items()]
    return as_json(stored | {"pairs": pairs, "worked": sheet.worked(), "format": 2})


def frozen_part(part: Part, always: Sequence[str]) -> dict[str, Any]:
    names = [*always, *(name for name in ("tolerance", "words") if getattr(part, name))]
    return {name: getattr(part, name) for name in names}


def as_json(stored: dict[str, Any]) -> str:
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))


def thaw(text: str) -> Sheet:
    stored = json.loads(text)
    curves, _ = stored.pop("curves"), stored.pop("format", 1)
    pairs = {(first, second): table for first, second, table in stored.pop("pairs", ())}
    stored |= {"pairs": lambda: pairs, "worked": partial(list, stored.get("worked", [[], []]))}
    keys = [Key(**key) for key in stored.pop("keys")]

    def follow(part: int, key: int, case: int, values: list[Value]) -> Value:
        right = keys[key].table[case]
        result = right[part]
        for source, curve in zip(stored["sources"][part], curves[part][case], strict=True):
            yours, theirs = values[source], right[source]
            if not (curve and type(result) is float and type(yours) is float and type(theirs) is float):
                return None
            if yours * theirs <= 0:
                return None
            earlier, later = zip(*curve, strict=True)
            result *= math.exp(np.interp(math.log(abs(yours)) - math.log(abs(theirs)), earlier, later))
        return result

    parts = [Part(**part) for part in stored.pop("parts")]
    mistakes = [Listed(**mistake) for mistake in stored.pop("slips")]
    probes = [
        Probe(probe["given"], stored["cases"][0] | {probe["given"]: probe["value"]}, probe["key"])
        for probe in stored.pop("probes")
    ]
    return Sheet(**stored, parts=parts, keys=keys, mistakes=mistakes, probes=probes, follow=follow)


def _probe(probe: Probe, sheet: Sheet) -> dict[str, Any]:
    return {
        "given": probe.given,
        "value": probe.case[probe.given],
        "key": _rounded_table([probe.key], sheet)[0],
    }


def _curve(sheet: Sheet, part: int, source: int, case: int) -> Curve:
    right = sheet.keys[0].table[case]
    earlier, later = right[source], right[part]
    if not (isinstance(earlier, float) and isinstance(later, float) and later):
        return []
    points: Curve = []
    for shift in sorted(_LOG_RATIOS):
        value = sheet.follow(
            part, 0, case, [*right[:source], earlier * math.exp(shift), *right[source + 1 :]]
        )
        if isinstance(value, float) and value / later > 0:
            points.append([shift, math.log(value / later)])
            if len(points) > 2 and _in_line(*points[-3:]):  # a power law needs only its two ends
                del points[-2]
    return [[round(x, 5), round(y, 5) + 0.0] for x, y in points]


def _in_line(first: list[float], middle: list[float], last: list[float]) -> bool:
    slope = (last[1] - first[1]) / (last[0] - first[0])
    return abs(first[1] + slope * (middle[0] - first[0]) - middle[1]) < 1e-6


def _rounded_table(table: Table, sheet: Sheet, digits: int = 7) -> Table:
    """Without the last bits, which differ between machines, so that a release is the same on all."""
    return [
        [_rounded(value, part.floor, digits) for value, part in zip(row, sheet.parts, strict=True)]
        for row in table
    ]


def _rounded(value: Any, floor: float, digits: int) -> Any:
    if isinstance(value, list):
        return [_rounded(item, floor, digits) for item in value]
    if value is None or isinstance(value, str):
        return value
    return float(f"{value:.{digits}g}") if abs(value) > 1e-7 * floor else 0.0
