"""Maintenance tasks, their intervals, and the plan."""
