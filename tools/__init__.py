"""For contributors. Nothing here is installed."""
