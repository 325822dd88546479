"""Rules for the project as a whole."""

import graphlib
import re
import subprocess
import sys

import grimp
import pytest

from tests.support.keys import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_physics_loads_no_widget_plot_or_unit_library():
    code = "import sys, flowlib; flowlib.Venturi(0.2, 0.1, cd=0.98).discharge(1); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "flowlib.physics" in loaded
    assert not {"pint", "matplotlib", "ipywidgets", "IPython", "autograder"} & set(loaded)


def test_no_files_import_each_other_in_a_cycle():
    """Imports inside functions and for type checking count, and so do those of `__init__.py` files."""
    graph = grimp.build_graph("flowlib", "autograder", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) - {module} for module in graph.modules}
    graphlib.TopologicalSorter(imports).prepare()  # its CycleError names the files


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_in_the_docs_resolve(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
