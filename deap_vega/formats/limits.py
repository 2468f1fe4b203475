"""The largest files that are read. `model.limits` bounds the project that they hold."""

MAX_FILE_BYTES = 50_000_000
MAX_JSON_DEPTH = 32
MAX_JSON_VALUES = 3_000_000
MAX_UNPACKED_BYTES = 100_000_000  # all parts of a workbook together
MAX_XML_DEPTH = 64
MAX_XML_ELEMENTS = 5_000_000  # of a plan, or in the parts of a workbook that are read
MAX_ROWS = 500_000  # filled rows of one table
MAX_COLUMNS = 2_000  # up to the last filled one
MAX_CELLS = 2_000_000  # filled cells of one table
MAX_LETTERS = 20_000_000  # in one table
MAX_SETTINGS = 20_000  # filled cells of the project sheet, and holidays in all
MAX_FIELDS = 25_000_000  # of a CSV file, empty ones included
MAX_LINES = 2_000_000  # of a text file, empty ones included
MAX_LINE_LENGTH = 2_000_000  # in a benchmark file
MAX_FAULTS = 1_000  # listed in one go
RECURRING_YEARS = 10  # after a plan's own finish, for which recurring days off are written out
MAX_CALENDAR_DAYS = 2_000_000  # that the exceptions of a plan's calendars span together
MAX_CONVERSION_SECONDS = 300  # for MPXJ
