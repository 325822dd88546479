"""From a submission's folder, as it came, to a notebook that can be graded. Nothing here writes a file.

choosing (which file) -> reading (its cells) -> identifying (which are ours) -> arranging (what to run)
"""


class NotGradable(Exception):
    """No mark can be given, not even zero. The message is the reason, for instructor and student alike."""
