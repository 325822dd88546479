"""How often a one-line slip is located, and how long `check` takes over it.

Usage: python benchmarks/slips.py [CORPUS.toml]
"""

import statistics
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

from tests.support.slips import checked, corpus, graded, public_data


def main(*path: Path) -> None:
    outcomes, shown, seconds, differing = Counter[str](), Counter[int](), [], 0
    for slip in corpus(*path):
        diagnosis = graded(slip.problem, slip.code)
        public_data(slip.problem)
        start = time.perf_counter()
        in_check = checked(slip.problem, slip.code)
        seconds.append(time.perf_counter() - start)
        differing += in_check.slips != diagnosis.slips
        outcomes[outcome := slip.outcome(diagnosis)] += 1
        shown[len(diagnosis.slips)] += outcome == "located"
        if outcome in ("only a sound line", "general hints"):
            print(f"{outcome}: {slip.problem}: {slip.line}")
    unlisted = outcomes.total() - outcomes.pop("a listed mistake", 0)
    print(f"\n{len(seconds)} slips, of which {unlisted} are no listed mistake:")
    for outcome, number in outcomes.most_common():
        print(f"  {outcome:18} {number:4} {number / unlisted:6.1%}")
    print(f"Located with 1, 2 and 3 lines shown: {shown[1]}, {shown[2]}, {shown[3]}")
    print(f"`check` and the grader show different lines on {differing}")
    print(f"`check`: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
