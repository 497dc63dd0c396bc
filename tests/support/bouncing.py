"""A reed switch as its pin sees it: pulled up, closed to ground, and bouncing at both edges."""

import random


def edges(hz, count, seed, closed_share=0.5, bounce_s=0.001):
    """Yield (seconds, level) for that many closures. A spike of 0.1 ms strikes every tenth open spell."""
    dice = random.Random(seed)
    for number in range(count):
        start_s = (number + 0.5) / hz
        for edge_s, level in ((start_s, 0), (start_s + closed_share / hz, 1)):
            bounces_s = sorted(dice.uniform(0, bounce_s) for _ in range(2 * dice.randint(0, 4)))
            for nth, after_s in enumerate([0, *bounces_s]):
                yield edge_s + after_s, level ^ nth % 2
        if number % 10 == 9:
            yield start_s + 1 / hz - 0.0005, 0
            yield start_s + 1 / hz - 0.0004, 1
