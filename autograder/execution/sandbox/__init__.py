"""What runs in the fork server and its children. Nothing here may hold a problem, a key or a secret."""
