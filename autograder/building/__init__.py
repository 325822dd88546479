"""`workbook build`: vetting problems, and making the release from the master."""
