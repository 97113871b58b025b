"""Backups of the installation, and files that hold one whole system."""
