"""Adding to the breakdown log, and its observation period."""
