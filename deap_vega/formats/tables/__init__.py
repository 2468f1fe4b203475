"""The planner's tables, in a workbook or in CSV files.

Each part builds on those before it:

- `vocabulary`: the words for columns, units and link types, as data
- `grids`: a file's cells, whatever saved it
- `cells`: one cell as a number, a length of time, a date, links or assignments
- `columns`: which sheet is which table, and which column means what
- `plan`: a short reader for each thing that tables can say
- `reader` runs those in turn, and `writing` makes the workbook that reads back the same

Faults are collected on the way, so that one run lists them all.
"""
