"""The class report: one offline page on how a class did, for planning the next lecture."""
