"""Three spreadsheet engines that have no add-in. Each is given a workbook whose saved values are all zero."""

import re
import shutil
import subprocess

import pytest

from ioxl.converting.freezing.sheets import Sheet
from ioxl.converting.package import without
from tests.converting.test_convert import packed, parts


def zeroed(data):
    """With 0 saved in every cell that a formula fills, so that an engine which does not calculate is found out."""
    contents = parts(data)
    for name in filter(re.compile(r"xl/worksheets/\w+\.xml").fullmatch, contents):
        sheet, pieces, end = Sheet("", name, contents[name].decode()), [], 0
        for place in sorted({place for formula in sheet.formulas for place in formula.block.places()}):
            cell = sheet.cells[place]
            formula = re.sub(r"<v>.*</v>|<v/>", "", cell["content"] or "", flags=re.DOTALL)
            pieces += [sheet.xml[end : cell.start()], f"<c{without('t', cell['attributes'])}>{formula}<v>0</v></c>"]
            end = cell.end()
        contents[name] = "".join([*pieces, sheet.xml[end:]]).encode()
    return packed(contents)


def gnumeric(path):
    """The bytes that it saves once it has recalculated."""
    if not shutil.which("ssconvert"):
        pytest.skip("needs Gnumeric's ssconvert")
    result = path.with_stem("gnumeric")
    subprocess.run(["ssconvert", "--recalc", path, result], check=True, capture_output=True, timeout=300)
    return result.read_bytes()


def ironcalc(path):
    import ironcalc

    model, result = ironcalc.load_from_xlsx(str(path), "en", "UTC"), path.with_stem("ironcalc")
    model.evaluate()
    model.save_to_xlsx(str(result))
    return result.read_bytes()
