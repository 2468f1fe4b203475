"""HTML: the report, and tables in Jupyter."""
