"""submitted/ -> repair -> execute -> mark -> gradebook.db, autograded/ and a record.

`marker` grades one submission, `storing` saves one, and `batch` does a class, on the workers of `pool`.
"""
