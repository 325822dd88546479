"""The chapter's worked examples, by number. The givens have the names of the answer keys."""

from dataclasses import replace

from flowlib.examples import draining, orifice, pitot, rotameter, venturi, weirs

EXAMPLES = {
    number: replace(problem, lesson=topic.LESSON)
    for topic in (pitot, venturi, orifice, rotameter, weirs, draining)
    for number, problem in topic.EXAMPLES
}
