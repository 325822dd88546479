"""The virtual lab's automatic marks. The plot and the conclusion are marked by hand, from the notebook's guides."""

from autograder import LabQuestion

PROBLEMS = [
    LabQuestion("readings", points=3),
    LabQuestion("venturi_cd", points=3),
    LabQuestion("orifice_cd", points=2),
    LabQuestion("notch_cd", points=3),
    LabQuestion("notch_law", points=4),
]
