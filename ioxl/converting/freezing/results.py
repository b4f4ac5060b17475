"""Whether the values saved for a formula are a result that may be frozen."""

from collections.abc import Mapping

from ioxl.converting.blocks import Place
from ioxl.converting.freezing.sheets import Formula, Sheet
from ioxl.errors import CellError, InputError, shorten
from ioxl.files.address import cell_name

NO_RATIO = ("#DIV/0!", "#NUM!")  # within a result, these are ioxl's answer: that one figure is not defined
RECALCULATE = "Recalculate it where ioxl is installed and save it, or run ioxl recalc."
_FALSE = ("0", "false")


def spare_cells(formula: Formula, settings: Mapping[str, str]) -> set[Place]:
    """The cells past the result's end, which a fixed block fills with #N/A. A missing or failed result is refused.

    ``settings`` are the workbook's for calculating.
    """
    is_manual = settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE
    if is_manual or settings.get("calcCompleted") in _FALSE:
        raise InputError(
            "it was saved without being calculated, so its results may be out of date. Set calculation to automatic, "
            "let it finish, and save it again."
        )
    sheet, values = formula.sheet, {}
    for place in formula.block.places():
        if (value := sheet.saved(place)) is None:
            raise InputError(f"{_name(sheet, place)} has no saved value. {RECALCULATE}")
        values[place] = value
    # Libraries that cannot calculate save zeros, and ask for a calculation on opening.
    if settings.get("fullCalcOnLoad", "0") not in _FALSE and set(list(values.values())[len(values) > 1 :]) == {"0"}:
        raise InputError(f"{_name(sheet, formula.place)} has never been calculated. {RECALCULATE}")
    errors = {place: value for place, value in values.items() if isinstance(value, CellError)}
    spare = formula.block.padding(errors)
    for place, error in errors.items():
        if place not in spare and (error not in NO_RATIO or len(errors) == len(values)):
            raise InputError(f"{_name(sheet, place)} holds {error}. {_cure(error)}")
    # A host with no real errors shows ioxl's failure as text.
    if values[formula.place] == "#VALUE!":
        raise InputError(f"{_name(sheet, formula.place)} holds #VALUE!. {_cure('#VALUE!')}")
    return spare


def _cure(error: str) -> str:
    if error == "#NAME?":
        return f"The workbook was saved without the add-in. {RECALCULATE}"
    return "Mend or delete that formula, and save the workbook. If ioxl gave a reason, it is in the next cell."


def _name(sheet: Sheet, place: Place) -> str:
    return f"{shorten(sheet.name, 31)}!{cell_name(*place)}"
