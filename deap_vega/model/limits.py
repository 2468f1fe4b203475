"""The largest projects that are accepted.

Together these keep every time within 32 bits, and every sum of amounts or cents exact in a
64-bit float, which is what DEAP's fitness values and JSON readers use.
"""

MAX_ACTIVITIES = 100_000
MAX_MODES = 100  # of one activity
MAX_RESOURCES = 1_000
MAX_TABLE = 20_000_000  # all modes x resources: the size of the kernels' demand table
MAX_LINKS = 2_000_000
MAX_PERIOD = 100_000_000  # any duration, lag or point in time, and the horizon
MAX_AMOUNT = 1_000_000_000  # any demand or capacity
MAX_MONEY = 10**13  # any price, and the dearest possible objective
MAX_DENOMINATOR = 10_000_000  # of a fraction, so that a float in a result file identifies it
MAX_TICKS = 500_000_000  # the horizon, in the longest step that measures every time of a plan
MAX_EXCEPTIONS = 100_000  # holidays and other special days of one calendar
