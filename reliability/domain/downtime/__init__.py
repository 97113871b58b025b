"""Downtime, MTBF, MTTR and availability, from the log."""
