"""One self-contained page for each student. It is built from their cells alone, so no hidden test is in it."""
