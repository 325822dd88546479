"""A Gradescope autograder: `archive` writes the ZIP, and `running` is what its `run_autograder` calls."""
