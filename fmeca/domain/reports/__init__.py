"""The printable report, and frozen revisions."""
