"""The verdict on a windpump, what to do next, and what each step would gain."""
