"""The library of rulebases: its editor, its versions, and the pages that explain a score."""
