"""Diagnosing a windpump and its sensors. Each module looks for one family of faults."""
