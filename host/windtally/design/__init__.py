"""The design model of a windpump, and the water that it predicts."""
