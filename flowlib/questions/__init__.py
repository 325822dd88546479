"""The model of a problem, and its marking.

`check`, `practice` and the instructor's grader all come through here, so they cannot disagree:

    Problem -> variants -> Sheet ---+
                                    +-> diagnose -> Diagnosis
    student's function -> observe --+
"""
