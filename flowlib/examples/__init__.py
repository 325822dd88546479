"""The chapter's worked examples, by number. The givens have the names of the answer keys."""

from flowlib.examples import draining, orifice, pitot, rotameter, venturi, weirs

EXERCISES = {
    exercise.number: exercise
    for lesson in (pitot, venturi, orifice, rotameter, weirs, draining)
    for exercise in lesson.EXERCISES
}
