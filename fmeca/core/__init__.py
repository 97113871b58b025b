"""What every layer may use: limits, errors, formatting, batches and background tasks."""
