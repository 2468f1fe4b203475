"""From grids to tables, whose cells are read by the meaning of their column."""
