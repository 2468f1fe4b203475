"""GanttProject's .gan files."""
