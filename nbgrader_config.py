"""nbgrader's settings for this course. Limits and due dates are in workbook.toml."""

from autograder import configure_nbgrader

c = get_config()  # noqa: F821

configure_nbgrader(c, __file__)

c.CourseDirectory.course_id = "flow"

# On a JupyterHub, name the folder that students fetch from and submit to:
# c.Exchange.root = "/srv/nbgrader/exchange"
