"""Root causes, and the links between failure modes."""
