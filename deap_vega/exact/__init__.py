"""OR-Tools models: mode selection, bounds and the full schedule."""

BUSY_THREAD = "deap-vega-busy"  # the name of each thread that may go on although told to stop
