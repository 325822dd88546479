"""One submission: repair -> execute -> mark (`marker`), then gradebook.db, autograded/ and a record (`save`)."""
