"""Accounts, their passwords and their API tokens."""
