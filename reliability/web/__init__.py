"""The pages, with a package for each subject."""
