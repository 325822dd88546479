"""nbgrader's `gradebook.db`, which stays the system of record."""
