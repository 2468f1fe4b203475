"""The largest files that are read. `model.limits` bounds the project that they hold."""

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 100_000_000  # all parts of a workbook together
MAX_JSON_DEPTH = 32
MAX_ROWS = 500_000  # of one table
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000  # of one table, up to the last filled cell of each row
MAX_FAULTS = 200  # listed in one go
