"""From files to typed cells, and back. It knows nothing of failure modes."""
