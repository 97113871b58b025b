"""Importing a breakdown log: dated events, totals for each element, or a list of times.

`reading` turns a file into a `LogFile`, with no database. For each sheet, `tables` and `columns` find the table and
what it means, and `table_reading` and `rows` read it. `planning` compares the result with a system, and `importer`
writes the plan. For dated stops, `pairing` finds the stored event of each row, and `event_updates` what it changes.
"""
