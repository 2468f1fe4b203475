"""OR-Tools models: mode selection, bounds and the full schedule."""
