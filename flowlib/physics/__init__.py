"""The equations, in SI. Nothing here imports more than NumPy and SciPy."""
