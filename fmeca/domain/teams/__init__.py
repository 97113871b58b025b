"""A system's team, and invitations."""
