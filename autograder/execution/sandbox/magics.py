"""IPython's magics while grading: the Python inside one is run once, and the rest is passed over."""

import ast
import re
from typing import TYPE_CHECKING

from IPython.utils.capture import CapturedIO

if TYPE_CHECKING:
    from autograder.execution.sandbox.shell import Shell

# These define things that later cells need, and touch only the scratch folder.
REAL = {"run", "writefile", "file", "env", "set_env"}

_WRAPPERS = {"time", "timeit", "capture", "prun"}
_OTHER_LANGUAGES = {
    *("bash", "sh", "shell", "script", "cmd", "sx", "system", "!", "perl", "ruby", "R", "sql"),
    *("html", "HTML", "javascript", "js", "latex", "markdown", "svg", "SVG"),
}
_COSMETIC = {"matplotlib", "config", "precision"}
_CELL_MAGIC = re.compile(r"((?:[ \t]*(?:#.*)?\n)*)[ \t]*%%(\S+)(.*)\n?")
_BARE_INSTALL = re.compile(r"^(?=(?:pip|conda|mamba) +(?:install|uninstall|list|show)\b)", re.MULTILINE)


def translate(shell: "Shell", source: str) -> str:
    """Python for a cell in IPython's syntax, with each line where it was."""
    if header := _CELL_MAGIC.match(source):
        comments, name, arguments = header.groups()
        if name in REAL:
            return shell.transform_cell(source[len(comments) :])
        return translate(
            shell, "\n" * (comments.count("\n") + 1) + unwrap(shell, name, arguments, source[header.end() :])
        )
    blank_lines = source[: len(source) - len(source.lstrip())].count("\n")  # IPython drops them
    return "\n" * blank_lines + shell.transform_cell(_BARE_INSTALL.sub("%", source))


def unwrap(shell: "Shell", name: str, arguments: str, body: str) -> str:
    """The code to run in place of a cell magic."""
    if name == "capture":
        for word in filter(str.isidentifier, arguments.split()):
            shell.user_ns[word] = CapturedIO(None, None)
    if name in _WRAPPERS:
        shell.reporter.note(f"%%{name} was passed over, and the rest of the cell was run once")
    elif name not in _OTHER_LANGUAGES and _is_python(shell, body):
        shell.reporter.note(f"%%{name} was passed over, and the rest of the cell was run")
    else:
        shell.reporter.note(f"the %%{name} cell was not run")
        return ""
    return body


def pass_over(shell: "Shell", name: str, line: str) -> None:
    if name == "pylab":
        from IPython.core.pylabtools import import_pylab

        import_pylab(shell.user_ns, "--no-import-all" not in line)
    elif name in ("pip", "conda", "mamba", "load_ext"):
        shell.reporter.note(f"%{' '.join([name, *line.split()[:1]])} was not run")
    elif name not in _COSMETIC:
        shell.reporter.note(f"%{name} was not run")


def _is_python(shell: "Shell", source: str) -> bool:
    try:
        ast.parse(shell.transform_cell(source))
    except (SyntaxError, ValueError):
        return False
    return True
