"""The instructor's side of work that is a student's own: personal questions, and the virtual lab."""
