"""Intervals of wind and pumping: their calendar, calibration, data-quality flags and statistics."""
