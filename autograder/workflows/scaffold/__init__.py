"""Starts an assignment, or one more problem, from the files in `template/`."""
