"""Reading the tables that people save: lab files as CSV, TSV or xlsx."""
