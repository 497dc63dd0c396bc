"""The cost of water from each option, and the choice among them."""
