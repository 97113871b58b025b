"""The REST API, with a package for each subject."""
