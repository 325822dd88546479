"""One module for each `workbook` command, with `add_arguments(parser)` and `run(arguments)`."""
