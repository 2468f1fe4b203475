"""OR-Tools models: mode selection, bounds and the full schedule."""

SAT_THREAD = "deap-vega-cp-sat"  # the name of each thread that runs CP-SAT
