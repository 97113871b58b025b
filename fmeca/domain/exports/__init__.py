"""The worksheet as a workbook, as CSV or as a blank template."""
