"""An assignment's marks once the policy is applied, and which of them may be written down."""

from dataclasses import dataclass

from autograder.policy.changes import Applied
from autograder.store.standings import Standing


@dataclass(frozen=True)
class Gaps:
    """What to write for a student with no final mark. Unless asked, nothing."""

    zero_not_submitted: bool = False
    zero_not_graded: bool = False
    so_far: bool = False

    def score(self, standing: Standing) -> float | None:
        if standing.status == "not submitted":
            return 0.0 if self.zero_not_submitted else None
        if standing.status == "not graded":
            return 0.0 if self.zero_not_graded else None
        return standing.score_so_far if self.so_far and not standing.is_held else standing.score


@dataclass(frozen=True)
class Results:
    name: str
    points: dict[str, float]
    """By `grade_id`, in the notebook's order."""
    standings: list[Standing]
    flags: dict[str, list[str]]
    names: dict[str, str]
    policy: Applied

    @property
    def max_score(self) -> float:
        return sum(self.points.values())
