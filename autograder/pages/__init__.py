"""The HTML pages: feedback, the class report and the solutions."""
