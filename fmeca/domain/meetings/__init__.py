"""Rating meetings: private votes, a joint reveal, and a recorded decision."""
