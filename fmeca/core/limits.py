"""Past one of these the answer is a quick, clear refusal."""

UPLOAD_BYTES = 25 * 1024 * 1024
UNPACKED_BYTES = 250 * 1024 * 1024
FILE_ROWS = 100_000
FILE_COLUMNS = 200
#: Both count a repeated or merged cell once for each row that it fills.
FILE_CELLS = 5_000_000
FILE_CHARACTERS = 100_000_000
FILE_MERGES = 500_000
#: Each table of a document counts as one.
FILE_SHEETS = 1000
#: The characters of any one cell, even if it is not imported. Excel's own limit is 32,767.
FILE_CELL_TEXT = 200_000
FAILURE_MODES = 100_000
TEXT = 10_000
NAME = 200
REF = 40
PARTICIPANTS = 200
AGENDA = 1000
#: The identical units that one element may stand for.
UNITS = 10_000
FIRST_YEAR, LAST_YEAR = 1900, 2199
MODES_OF_AN_ACTION = 100
API_PAGE = 1000
#: Severity, occurrence, detection and a team's own: as many as a rulebase has inputs.
CRITERIA = 8
#: The highest level of a rating scale.
SCALE_TOP = 100
