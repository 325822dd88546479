"""The virtual lab. `lab` is public."""
