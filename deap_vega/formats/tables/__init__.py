"""The planner's tables, in a workbook or in CSV files.

`csv_file` and `xlsx_file` give grids of cells, `headers` finds the columns in them, and `reader`
makes the project. Faults are collected on the way, so that one run lists them all.
"""
