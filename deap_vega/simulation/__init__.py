"""Carrying out a schedule many times, with durations drawn from their estimates."""
