"""What nbgrader and a master notebook call."""
