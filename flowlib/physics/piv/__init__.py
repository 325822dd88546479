"""Particle image velocimetry.

Images are arrays indexed ``[row, column]``. Lengths are in pixels, with x along a row to the right, y down a
column, and the centre of the top left pixel at (0, 0).
"""
