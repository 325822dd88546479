"""What a course remembers: the gradebook, records, what was collected, and the secret."""
