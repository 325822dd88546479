"""Comparing an answer with a key, and naming the mistake. Not a public interface.

`check`, `practice` and the instructor's grader all come through here, so they cannot disagree:

    Problem -> variants -> Sheet ---+
                                    +-> diagnose -> Diagnosis
    student's function -> observe --+
"""
