"""Questions that are answered by typing. `quiz` is public."""
