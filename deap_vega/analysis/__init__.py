"""What follows from a schedule: drivers, float, use and changes."""
