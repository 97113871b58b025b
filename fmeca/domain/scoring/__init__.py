"""From agreed ratings to scores and rankings."""
