"""IPython's magics while grading: the Python inside one is run once, and the rest is passed over."""

import ast
import re
from dataclasses import dataclass

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import CapturedIO

from autograder.execution.sandbox.output import Reporter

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


@dataclass(frozen=True)
class Magics:
    shell: InteractiveShell
    reporter: Reporter

    def translate(self, source: str) -> str:
        """Python for a cell in IPython's syntax, with each line where it was."""
        if header := _CELL_MAGIC.match(source):
            comments, name, arguments = header.groups()
            if name in REAL:
                return self.shell.transform_cell(source[len(comments) :])
            body = self.unwrap(name, arguments, source[header.end() :])
            return self.translate("\n" * (comments.count("\n") + 1) + body)
        blank_lines = source[: len(source) - len(source.lstrip())].count("\n")  # IPython drops them
        return "\n" * blank_lines + self.shell.transform_cell(_BARE_INSTALL.sub("%", source))

    def unwrap(self, name: str, arguments: str, body: str) -> str:
        """The code to run in place of a cell magic."""
        if name == "capture":
            for word in filter(str.isidentifier, arguments.split()):
                self.shell.user_ns[word] = CapturedIO(None, None)
        if name in _WRAPPERS:
            self.reporter.note(f"%%{name} was passed over, and the rest of the cell was run once")
        elif name not in _OTHER_LANGUAGES and self._is_python(body):
            self.reporter.note(f"%%{name} was passed over, and the rest of the cell was run")
        else:
            self.reporter.note(f"the %%{name} cell was not run")
            return ""
        return body

    def pass_over(self, name: str, line: str) -> None:
        if name == "pylab":
            from IPython.core.pylabtools import import_pylab

            import_pylab(self.shell.user_ns, "--no-import-all" not in line)
        elif name in ("pip", "conda", "mamba", "load_ext"):
            self.reporter.note(f"%{' '.join([name, *line.split()[:1]])} was not run")
        elif name not in _COSMETIC:
            self.reporter.note(f"%{name} was not run")

    def _is_python(self, source: str) -> bool:
        try:
            ast.parse(self.shell.transform_cell(source))
        except (SyntaxError, ValueError):
            return False
        return True
