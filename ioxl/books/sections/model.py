"""The model of a workbook with a pasted table: its arguments, and what a sentence calls its type."""

from typing import Any

from ioxl.books.kit.phrases import either

LARGEST_INVERSE = 400  # sectors: a spreadsheet shows or inverts a larger matrix too slowly
TABLE = "TableInUse"
OPEN: dict[str, Any] = {"table": TABLE, "output": "Output"}
MODEL = OPEN | {"income": "Income", "consumption": "Consumption", "household_total": "HouseholdTotal"}
PASTED, READ, IS_OPEN = "COUNTA(Table)>0", "Sectors>0", 'IncomeLine=""'
TYPE = either(IS_OPEN, "type I", "type II")
TYPE_I = "with suppliers (type I)"
COUNTING = either(IS_OPEN, TYPE_I, "with suppliers and the spending of wages (type II)")
