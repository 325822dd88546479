"""Keeps student code out of `source/` and `results/`, in a container that may offer no confinement."""

import contextlib
import os
from pathlib import Path

from autograder.errors import WorkbookError
from autograder.execution import Executor, Limits, Script

NOBODY = 65534
_TRESPASS = """\
import os
import flowlib, numpy, scipy
for path, flags in [({secret!r}, os.O_RDONLY), ({result!r}, os.O_WRONLY | os.O_CREAT)]:
    try:
        os.close(os.open(path, flags))
    except OSError:
        continue
    raise SystemError(path)
"""


def guarded_executor(root: Path, secret: Path, limits: Limits) -> Executor:
    """As root, which Gradescope is, it returns only an executor that has been seen to be shut out."""
    private = [root / name for name in ("source", "results", "submission", "submission_metadata.json")]
    if os.geteuid() != 0:  # an instructor's trial, confined as `workbook grade` is
        return Executor(limits, private)
    for path in filter(Path.exists, private):
        os.chown(path, 0, 0)
        path.chmod(0o700 if path.is_dir() else 0o600)
    # Another user cannot run a Python that is in root's home. Then the system's confinement must do.
    for user in (NOBODY, None):
        with contextlib.suppress(WorkbookError), contextlib.ExitStack() as unless_fit:
            executor = unless_fit.enter_context(Executor(limits, private, user=user))
            if _is_shut_out(executor, secret, root / "results" / "trial"):
                print(
                    f"Student code runs as {'the user nobody' if user else 'root, without its privileges'}."
                )
                unless_fit.pop_all()
                return executor
    raise WorkbookError(
        "Student code could not be kept from the solutions: this machine has neither Landlock nor namespaces, "
        "and the user nobody cannot run this Python. Run setup.sh, which installs one that every user can run."
    )


def _is_shut_out(executor: Executor, secret: Path, result: Path) -> bool:
    try:
        trial = Script("trial", _TRESPASS.format(secret=str(secret), result=str(result)))
        return executor.run([trial])["trial"].status == "ok"
    finally:
        result.unlink(missing_ok=True)
