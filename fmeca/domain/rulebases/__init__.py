"""The library of rulebases, their drafts and versions, and why a score is what it is."""
