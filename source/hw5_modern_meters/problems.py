"""Ultrasonic meters, laser Doppler, PIV and uncertainty, by their ids in problems/. This file never reaches students."""

NUMBERED = True
PROBLEMS = ["transit_time", "doppler_shift", "ldv_burst", "ldv_turbulence", "piv_window", "orifice_budget"]
