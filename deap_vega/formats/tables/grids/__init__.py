"""Files as grids of cells, with nothing yet known of their meaning."""
