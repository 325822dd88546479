"""Work that is a student's own: the quiz's numbers and the lab's rig. `quiz` and `lab` are public.

Both import what is slow inside their functions, because the grader runs their calls for every student.
"""

from flowlib.personal import lab, quiz

__all__ = ["lab", "quiz"]
