"""Decides whose numbers a submission is marked against: those that its student saw."""

from dataclasses import dataclass
from typing import Any

from flowlib.questions.identity import ID_NAME, plain_id

SHOWN = "<shown>"
"""Stands among an observation's variables, so that it is stored with them."""


@dataclass(frozen=True)
class Owner:
    id: str
    flags: tuple[str, ...] = ()
    rivals: tuple[str, ...] = ()
    """Other ids whose numbers the student may have seen."""
    assumed: bool = False
    """Whether nothing but the submission's folder points to this id."""


def variables_in(observation: Any) -> dict[str, Any]:
    variables = observation.get("variables") if isinstance(observation, dict) else None
    return variables if isinstance(variables, dict) else {}


def owner_of(submitter: str, variables: dict[str, Any]) -> Owner:
    """The typed id; if it is blank, the hub's user that the saved page names; failing that, the submitter."""
    shown = variables[SHOWN] if isinstance(variables.get(SHOWN), dict) else {}
    own, typed, on_page = (
        plain_id(submitter),
        plain_id(variables.get(ID_NAME)),
        plain_id(shown.get("student")),
    )
    from_hub = on_page if shown.get("from_hub") is True else ""
    chosen = typed or from_hub or own
    source = "the typed id" if typed else "the JupyterHub user on the saved page"
    flag = f"{ID_NAME}: {source} is {chosen}, not the submitter's; marked against the numbers of {chosen}"
    rivals = tuple(other for other in dict.fromkeys([on_page, own]) if other not in ("", chosen))
    return Owner(chosen, (flag,) if chosen != own else (), rivals, assumed=not typed and on_page != chosen)
