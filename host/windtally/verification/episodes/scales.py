"""The sizes by which every kind of episode is judged: what is long, what is often, and what is much."""

DAY_H = 24
# A windpump's condition changes over about two weeks, and a fault that stops the water is noticed in that
# time. Weather, and so ice, shade and shelter, seldom lasts as long.
LASTING_DAYS = 14
LASTING_H = 150  # of running in those days, which is also enough to learn a curve from

BY_CHANCE = 3  # so many events may be alike by chance; more are a pattern
MOST_BREAKDOWNS = 2 * BY_CHANCE  # more than this that are all alike point to a habit, or to shelter

CURVE_ERROR = 0.04  # as a share of the rate: no curve is known better, however little it scatters
CLEAR_SHARE = 0.15  # gusts, the season and the water level change the speed or the flow by less than this
NEGLIGIBLE_SHARE = 0.02  # of the strokes, the time or the water; less changes no decision
