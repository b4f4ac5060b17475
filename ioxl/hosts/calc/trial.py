"""One formula, calculated in the user's own LibreOffice: the only sure sign that the add-in is in place."""

import xlsxwriter

from ioxl.errors import InputError
from ioxl.files import read_range
from ioxl.hosts.calc.office import Office
from ioxl.scratch import scratch_folder

_COEFFICIENTS = [[0.15, 0.25], [0.20, 0.05]]
_FIRST_ROW = [0.95 / 0.7575, 0.25 / 0.7575]  # of the inverse, by Cramer's rule


def try_formula(office: Office) -> str:
    """What went wrong, as a sentence; nothing if LEONTIEF gave the right answer."""
    with scratch_folder() as folder:
        source = folder / "trial.xlsx"
        with xlsxwriter.Workbook(source) as book:
            sheet = book.add_worksheet()
            for row, values in enumerate(_COEFFICIENTS):
                sheet.write_row(row, 0, values)
            sheet.write_array_formula("D1:E1", "{=LEONTIEF(A1:B2)}", None, "")  # no saved value, so Calc calculates
        try:
            result = office.convert(source, "xlsx", "LibreOffice did not open the trial workbook.", seconds=120)
            (found,) = read_range(f"{result}#D1:E1")
        except InputError as error:
            return str(error)
    pairs = zip(found, _FIRST_ROW, strict=True)
    if all(isinstance(value, float) and abs(value - right) < 1e-12 for value, right in pairs):
        return ""
    if found[0] == "#VALUE!" and found[1] != "#VALUE!":
        return str(found[1])
    return f"LEONTIEF gave {found[0]}."
