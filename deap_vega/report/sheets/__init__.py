"""Tables, and their CSV files and workbooks."""
