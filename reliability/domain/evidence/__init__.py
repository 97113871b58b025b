"""What the log says about the ratings."""
