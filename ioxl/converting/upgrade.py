"""What a template of an earlier release needs to calculate today. Only that template's own formulas match."""

import re

from ioxl.converting.package import Package, opening, with_attribute
from ioxl.files.archive import unpack

# In the tax-policy template of 0.2.0, whose excise and VAT left out imports
_WITHOUT_SUPPLY = re.compile(r'(TaxKind,BaseInUse,ExemptInUse,Output(?:,"[a-z]+"){2})\)')
_NOTES = {
    "Spending is on domestic output at basic prices. It leaves out imports and today's taxes, so a tax that also "
    "falls on imports raises more than this.": "Spending is at basic prices, and includes imports.",
    " of their spending on domestic output.": " of their spending.",
}
NOTICE = (
    "TAXBURDEN now takes imports from the sheet Supply: an excise or VAT falls on them, and not on exports. "
    "Recalculate the workbook, and its revenue and burden will change."
)


def upgraded(data: bytes) -> bytes | None:
    """The workbook with today's formulas, and its saved results marked as stale. None if it needs no change."""
    package = Package(unpack(data))
    if not package.rewrite(lambda formula, _: _WITHOUT_SUPPLY.sub(r"\1,Supply)", formula)):
        return None
    for part in (package.parts_of("worksheet") | package.parts_of("sharedStrings")).values():
        for old, new in _NOTES.items():
            package[part] = package[part].replace(old, new)
    main = package[package.main]
    package[package.main] = opening("calcPr").sub(lambda tag: with_attribute(tag, "fullCalcOnLoad", 1), main)
    return package.to_bytes()
