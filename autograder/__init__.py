"""What only instructors run."""
