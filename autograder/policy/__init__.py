"""Due dates, late penalties, extensions and overrides: from `workbook.toml` into nbgrader's own fields."""
