"""The breakdown log, life data, root causes, RCM decisions and the maintenance plan."""
