"""Whole jobs, each put together from the layers below. The commands only call these."""
