"""The pure function that decides a mark: a sheet and an observation in, a diagnosis out."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flowlib.quantities.numbers import show
from flowlib.questions.answers import Answer, read_call
from flowlib.questions.comparison import STATED_SHARE, Match, compare, misses_on, total
from flowlib.questions.formulas import Case, gap
from flowlib.questions.hints import counterexample, hints_for, partly_right
from flowlib.questions.sheet import Sheet, Table
from flowlib.questions.variants import show_case
from flowlib.questions.verdict import Diagnosis, Finding, PartResult, Status

BORROWED = "calls flowlib's devices instead of using the equations"
UNEXPLAINED = "variants: look at the code"
_SPARE = 3
"""A function that is right on every public case may miss so many hidden ones, as a root finder can by chance."""


def answers_in(sheet: Sheet, seen: dict[str, Any], hidden: Sheet | None) -> list[Answer]:
    """One for each case of the request; none if the function was not called on them all."""
    calls = seen.get("calls")
    if not isinstance(calls, list) or len(calls) != len(sheet.request(hidden)["cases"]):
        return []
    return [read_call(call, sheet.parts, printed=seen.get("printed") is True) for call in calls]


def diagnose(sheet: Sheet, observation: Any, hidden: Sheet | None = None) -> Diagnosis:
    """Marks what `observe` saw when it was given `sheet.request(hidden)`."""
    seen = observation if isinstance(observation, dict) else {}
    if not (answers := answers_in(sheet, seen, hidden)):
        return _not_called(sheet, seen)
    if all(answer.error == "NotImplementedError" for answer in answers):
        advice = f"Replace `raise NotImplementedError()` in {sheet.id} with your working, and run its cell."
        return Diagnosis("blank", messages=[advice])
    shown, probed = len(sheet.cases), len(sheet.cases) + len(sheet.probes)
    result = _judge(
        sheet, answers[:shown], answers[shown:probed], hidden, [a.values for a in answers[probed:]]
    )
    if seen.get("flowlib") and not sheet.allow_flowlib:
        note = (
            "This answer calls flowlib's devices. Write homework from the equations: your instructor is told."
        )
        return replace(result, notes=[*result.notes, note], flags=[*result.flags, BORROWED])
    return result


def diagnose_typed(sheet: Sheet, typed: Sequence[Any]) -> Diagnosis:
    """Marks answers typed with their units, one for each part, on a sheet of a single case."""
    if all(item is None or (isinstance(item, str) and not item.strip()) for item in typed):
        return Diagnosis("blank", messages=["Type a number and its unit."])
    answer = read_call({"value": list(typed)}, sheet.parts, need_unit=True)
    return _judge(sheet, [answer], [])


def _not_called(sheet: Sheet, seen: dict[str, Any]) -> Diagnosis:
    header = f"def {sheet.id}({', '.join(sheet.cases[0])}):"
    if seen.get("state") == "missing":
        return Diagnosis("blank", messages=[f"There is no function {sheet.id}. It must begin `{header}`"])
    if seen.get("state") == "renamed":
        message = f"The arguments of {sheet.id} were renamed, added or removed. Restore the line `{header}`"
        return Diagnosis("unreadable", messages=[message], flags=["its arguments were changed"])
    if seen.get("state") == "not a function":
        message = (
            f"{sheet.id} is no longer a function. Keep `{header}`, and assign nothing else to that name."
        )
        return Diagnosis("unreadable", messages=[message], flags=["its name was assigned to something else"])
    return Diagnosis(
        "error", messages=["The function's results could not be read."], flags=["gave no results"]
    )


def _judge(
    sheet: Sheet, answers: list[Answer], probed: list[Answer], hidden: Sheet | None = None, unseen: Table = ()
) -> Diagnosis:
    table = [answer.values for answer in answers]
    comparison = compare(sheet, table)
    matches, messages, flags, notes = list(comparison.matches), list[str](), list[str](), []
    unknown = [index for index, match in enumerate(matches) if not match.right and not match.mistake]
    failed = next((case for case, answer in enumerate(answers) if answer.error or answer.unreadable), None)
    if unknown and failed is not None:
        messages.append(_failure(answers[failed], sheet.cases[failed] if failed else None))
    for index, match in enumerate(matches):
        name, variants = sheet.parts[index].name, len(answers) - 1
        if index in unknown and match.variants_right >= max(2, variants / 5):
            messages.append(partly_right(sheet, table, index, match.variants_right + match.on_stated))
            flags.append(f"{name} is right on {match.variants_right} of {variants} {UNEXPLAINED}")
        elif not match.right:
            if match.on_stated and (case := counterexample(sheet, table, index)):
                messages.append(
                    f"Your {name} fits the stated data, but not other values of the givens. {case}"
                )
            messages += hints_for(sheet, table, [a.values for a in probed], index) if index in unknown else []
    for index, match in enumerate(matches) if hidden else ():
        # A mistake on top of a carried one has no values of its own, and the earlier part is tried instead.
        on_top = match.mistake and any(not matches[source].right for source in sheet.sources[index])
        if (
            hidden
            and (match.right or match.mistake)
            and not on_top
            and (missed := misses_on(hidden, unseen, index, match))
        ):
            name = sheet.parts[index].name
            flags.append(
                f"{name} is as in the self-check on all but {missed} of {len(unseen)} hidden cases: look at the code"
            )
            if missed > (min(_SPARE, len(unseen) // 6) if match.right else len(unseen) / 2):
                matches[index] = Match(STATED_SHARE * match.on_stated, match.on_stated, 0)
                messages.append(
                    f"Your {name} fits the self-check's cases, but not others that are like them."
                )
                unknown.append(index)
    mistakes = {match.mistake.name: match.mistake for match in matches if match.mistake}
    status: Status = "wrong" if unknown else "mistake" if mistakes else "right"
    if unknown and failed is not None:
        status = "error" if answers[failed].error else "unreadable"
    if comparison.choice and any(match.right for match in matches):
        stated = "value" if comparison.choice.startswith(("g = ", "mercury at", "π = ")) else "method"
        notes.append(f"Your numbers fit {comparison.choice}, not the stated {stated}. That costs nothing.")
    if any(match.rounded for match in matches):
        notes.append("Your result is rounded. That costs nothing here, but round only when you print.")
    if _gave_printed(sheet, table):
        notes.append(f"On the stated data you get the printed answer, which has an erratum. {sheet.erratum}")
    return Diagnosis(
        status=status,
        fraction=total(sheet, [match.fraction for match in matches]),
        parts=[_result(sheet, table, index, match) for index, match in enumerate(matches)],
        findings=[Finding(mistake.name, mistake.advice, mistake.lesson) for mistake in mistakes.values()],
        messages=messages,
        notes=notes,
        flags=flags,
        signature=_signature([answers[0], *probed], unknown) if status == "wrong" and probed else "",
    )


def _failure(answer: Answer, variant: Case | None) -> str:
    what = f"Your function raised {answer.error}: {answer.detail}" if answer.error else answer.unreadable
    if variant is None:
        return what
    return (
        f"Your function runs on the stated data, but not with {show_case(variant)}. {what} "
        "Make any bracket, first guess or time span in it depend on the givens."
    )


def _gave_printed(sheet: Sheet, table: Table) -> bool:
    return bool(sheet.erratum) and any(
        part.printed is not None and gap(value, float(part.printed)) <= tolerance < gap(value, key)
        for part, tolerance, value, key in zip(
            sheet.parts, sheet.tolerances, table[0], sheet.keys[0].table[0], strict=True
        )
    )


def _result(sheet: Sheet, table: Table, index: int, match: Match) -> PartResult:
    part, value = sheet.parts[index], table[0][index]
    if match.right:
        verdict = "follows from your earlier part, so it counts" if match.carried else "right"
    elif match.mistake:
        verdict = "right on the stated data only" if match.on_stated else "changed by the mistake"
    else:
        verdict = (
            "not read" if value is None else "right on the stated data only" if match.on_stated else "wrong"
        )
    key = sheet.keys[0].table[0][index]
    return PartResult(part.name, verdict, match.fraction, show(value, part.unit), show(key, part.unit))


def _signature(public: list[Answer], parts: list[int]) -> str:
    shown = [show(answer.values[index], "1") for answer in public for index in parts]
    return hashlib.sha256("|".join(shown).encode()).hexdigest()[:12]
