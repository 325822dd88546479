"""What the operating system enforces on a child. Each layer is probed, and used if it works."""
