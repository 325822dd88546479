"""Finds the line of a wrong answer that, changed alone, makes it right.

`search` runs beside the student's code, with nothing but the public cases' keys. It tries `edits` on a copy
of their `program`. `explanation` trusts none of that: it marks the changed function as it would any other.
"""
