"""The errors that reach an instructor as a sentence, with no traceback."""


class WorkbookError(Exception):
    """Something that the user can mend. The message names the cause and the remedy."""
