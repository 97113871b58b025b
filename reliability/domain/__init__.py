"""The rules and every write, with no HTTP."""
