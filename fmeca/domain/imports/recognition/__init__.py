"""Recognising an FMECA worksheet in a table file. It needs no database.

Start at `worksheets.read_worksheet`. There `guessing` gives each column a meaning, from its `fits`, from `score_claims`
and from `positions`. `sheets` reads each sheet: `questions` says what is too doubtful to go on with, and `rows` reads
the rows, with `row_kinds` and `ratings`.
"""
