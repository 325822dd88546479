"""An assignment's solutions as one printable page, for the instructor."""

FOLDER = "solutions"
"""In the course's root, all of which is hidden from students' code, and outside whatever is handed out."""
