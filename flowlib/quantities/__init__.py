"""Numbers with units: how they are read, and how they are written."""
