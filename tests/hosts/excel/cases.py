"""Calls that every route from Excel must get right. The base case is Miller and Blair's two-sector table."""

import datetime
import math

from ioxl import udfs
from ioxl.functions import definitions

FLOWS, OUTPUT = [[150, 500], [200, 100]], [[1000, 2000]]
INVERSE = [[0.95 / 0.7575, 0.25 / 0.7575], [0.2 / 0.7575, 0.85 / 0.7575]]  # by hand: the adjugate over 0.7575
QUARTERS = [datetime.date(2000 + n // 4, 1 + 3 * (n % 4), 1) for n in range(16)]
SEASONAL = [[quarter, 100 + n + 5 * math.sin(n * math.pi / 2)] for n, quarter in enumerate(QUARTERS)]


class Near:
    """As ``pytest.approx`` of a number, which takes seconds over a large table."""

    def __init__(self, value, tolerance):
        self.value, self.room = value, tolerance * max(abs(value), 1)

    def __eq__(self, other):
        return not isinstance(other, str | None) and abs(other - self.value) <= self.room

    def __repr__(self):
        return f"{self.value} ± {self.room:.1g}"


def close(rows, tolerance=1e-13):
    """Equal to ``rows``, but for the last digits, which another process may round otherwise."""
    return [[c if isinstance(c, str) else Near(c, tolerance) for c in row] for row in rows]


def check_example(name, call, as_native=1e-10):
    """``call`` gives the function's known answers, and all else that ioxl.udfs gives."""
    example = definitions()[name].example
    arguments = definitions()[name].positional(example.load())
    rows = call(name, *arguments)
    assert rows == close(getattr(udfs, name)(*arguments), as_native)
    for (row, column), answer in example.answers.items():
        assert [[rows[row][column]]] == close([[answer]], example.tolerance)


STALE = "'C:\\Users\\O''Hara (work)\\AppData\\Roaming\\Microsoft\\AddIns\\ioxl.xlam'!"
# A formula as some host leaves it, and as Excel and Calc need it.
SPELLINGS = [
    ("LEONTIEF(A1:B2)", "LEONTIEF(A1:B2)"),
    ("leontief(A1:B2)", "LEONTIEF(A1:B2)"),
    ("_xludf.LEONTIEF(A1:B2)", "LEONTIEF(A1:B2)"),
    ("_xldudf_IOEXTRACT(A1:B2,1)", "IOEXTRACT(A1:B2,1)"),
    ("ioxl.xlam!EXTRACT(A1:B2,1)", "IOEXTRACT(A1:B2,1)"),
    ("ioxl.xlam!AdfTest(A1:A9)", "ADFTEST(A1:A9)"),
    ("_xldudf_VALUATION(A1:B2,C1)", "VALUATION(A1:B2,C1)"),
    ("ORG.IOXL.FUNCTIONS.LEONTIEF(A1:B2)", "LEONTIEF(A1:B2)"),
    ("ioxl.xlam!GHOSH(A1:B2)", "GHOSH(A1:B2)"),
    (f'SUM({STALE}LEONTIEF({STALE}TECHCOEF(A1:B2)))&"x"', 'SUM(LEONTIEF(TECHCOEF(A1:B2)))&"x"'),
    ("@'https://example.org/a b/IOXL.xlam'!GHOSH(A1)", "@GHOSH(A1)"),
    ('IF(A1<2,"a ""_xludf.GHOSH("" b",\n-_xludf.GHOSH(A1))', 'IF(A1<2,"a ""_xludf.GHOSH("" b",\n-GHOSH(A1))'),
    ("_xludf.GHOSH('say \"_xludf.GHOSH('!A1,T[[#All],[a (b]])", "GHOSH('say \"_xludf.GHOSH('!A1,T[[#All],[a (b]])"),
]
# Formulas that call no function of ioxl's.
OTHERS = [
    "SUM(A1:B2)",
    '"LEONTIEF("&A1',
    "MYLEONTIEF(A1)+MY.LEONTIEF(A1)+LEONTIEF2(A1)+ŠLEONTIEF(A1)",
    "_xludf.OTHER(A1)+_xldudf_ACME_LEONTIEF(A1)+_xlpm.EXTRACT(A1)+REGEXEXTRACT(A1)",
    "'C:\\tools\\other.xlam'!LEONTIEF(A1)+'C:\\notioxl.xlam'!LEONTIEF(A1)+myioxl.xlam!LEONTIEF(A1)",
    "ADFTest(A1:A9,TRUE)+_xludf.ADFTest(A1:A9)+_xll.ADFTest(A1:A9)+_xll.ADFTEST(A1:A9)",
    "Valuation(A1)+valuation(A1)+Leontief(A1)+_xludf.Ghosh(A1)+Extract(A1)",
    "_xludf.VALUATION(A1)+_xludf.ADFTEST(A1)",
    "'LEONTIEF(2)'!A1+T[LEONTIEF(x)]+LEONTIEF",
]
