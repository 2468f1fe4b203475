"""A project as a workbook that a planner can edit, and that reads back the same."""
