"""The kinds of question: the ways in which a problem is put to a student, and marked."""
