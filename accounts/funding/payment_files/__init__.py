"""The workbook in which the member's bank takes bulk payments: finding its table, and filling it."""
