"""A course as its instructor wrote it: the folder, its assignments, the bank of problems and their vetting."""
