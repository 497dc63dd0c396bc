"""What is wrong with a machine or its sensors: when, by what evidence, at what cost, and what to check."""
