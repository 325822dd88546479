"""What students are given. The files in `files/` go into the ZIP as they are."""
