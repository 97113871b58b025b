"""Recognising an FMECA worksheet in a table file. It needs no database.

Start at `worksheets.read_worksheet`. It has `sheets` read each sheet, where `guessing` gives each column a meaning and
`questions` says what is too doubtful to go on with. `rows` then reads the rows, with `row_kinds` and `ratings`.
"""
