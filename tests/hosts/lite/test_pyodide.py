"""main.py in real Pyodide, with its own numpy, scipy and pandas. Lite's decorators are still a stand-in."""

import os
import shutil
from pathlib import Path

import pytest

from ioxl.books.kit import Formula
from ioxl.books.kit.formulas import evaluator
from ioxl.books.templates import _BUILDERS, templates
from ioxl.converting import for_lite
from ioxl.converting.spelling import LITE_PREFIX, respell
from ioxl.errors import CellError
from ioxl.sheet.call import FAULT
from tests.hosts.excel.cases import SEASONAL, check_example, close
from tests.hosts.lite.process import HERE, Lite
from tests.hosts.lite.stand_in import ERRORS
from tests.hosts.lite.test_lite import NAMES, written

pytestmark = pytest.mark.slow

# Another BLAS, on 32 bits, ends each iteration a little elsewhere. The known answers keep their own tolerance.
AS_NATIVE = 1e-7


@pytest.fixture(scope="module")
def pyodide(tmp_path_factory):
    runtime = os.environ.get("IOXL_PYODIDE")
    if not runtime or not Path(runtime, "more").is_dir() or not shutil.which("node"):
        pytest.skip("needs node. Run .ci/pyodide FOLDER, and set IOXL_PYODIDE to FOLDER/node_modules/pyodide")
    with Lite(["node", HERE / "pyodide.js", runtime], written(tmp_path_factory.mktemp("lite"))) as process:
        assert process.ask("[sys.platform, load(main), list(FUNCTIONS)]") == ["emscripten", None, NAMES]
        yield process


@pytest.mark.parametrize("name", NAMES)
def test_each_example(pyodide, name):
    check_example(name, pyodide.call, AS_NATIVE)


def test_every_import_is_met_even_those_that_no_example_reaches(pyodide):
    pyodide.call("LEONTIEF", 0.5)
    pyodide.ask(f"exec({(HERE / 'imports.py').read_text()!a}, globals())")
    assert pyodide.ask("unmet(sys.modules['ioxl'].__path__[0])") == ["fcntl"]  # for the folder that X-13 runs in
    ((error, message),) = pyodide.call("SEASADJ", SEASONAL, "x13")
    assert error == "#VALUE!" and "X-13" in message and FAULT not in message


class SendingZeros(evaluator.Evaluator):
    """A workbook as ``ioxl convert --for lite`` leaves it, in an Excel that sends each blank cell as 0."""

    def __init__(self, book):
        texts = {name.upper(): respell(formula.text, "lite") for name, formula in book.formulas.items()}
        self.calling = for_lite.calling_names(texts)
        kept = {name: formula for name, formula in book.formulas.items() if name.upper() not in self.calling}
        super().__init__({name: sheet.contents for name, sheet in book.sheets.items()}, book.names, kept)

    def tree(self, formula, sheet):
        text = for_lite.guard_blanks(for_lite.write_out(respell(formula.text, "lite"), self.calling))
        return super().tree(Formula(text.replace(LITE_PREFIX, "")), sheet)

    def _argument(self, function, node, at):
        value = self._value(node, at)
        if isinstance(value, list):
            return [[0 if cell is None else cell for cell in row] for row in value]
        return 0 if value is None and node is not None else value


def fillings():
    known = {name: (template, template.example) for name, template in templates().items() if name != "plain-model"}
    template, example = known["goods-services"]

    def stated():
        """Through IOTABLE, which the workbook holds in a defined name."""
        filling = example()
        filling.inputs["LeaveOut"] = [filling.inputs["Table"][-1][0]]
        return filling

    return known | {"a stated layout": (template, stated)}


@pytest.mark.parametrize("name", fillings())
def test_each_templates_calls_where_a_blank_is_sent_as_zero(pyodide, monkeypatch, name):
    template, filling = fillings()[name]
    book = _BUILDERS[template](filling(), None)
    native, answers = book.evaluator, {}
    blocks = [(formula, room) for sheet in book.sheets.values() for room, formula in sheet.contents.blocks.items()]
    expected = [native.result(*block) for block in blocks]
    status = book.value("Status")

    def in_pyodide(function, arguments):
        if (key := repr((function, arguments))) not in answers:
            rows = pyodide.call(function, *arguments)
            answers[key] = [[CellError(cell) if cell in ERRORS else cell for cell in row] for row in rows]
        return answers[key]

    monkeypatch.setattr(evaluator, "call", in_pyodide)
    converted = SendingZeros(book)
    for block, rows in zip(blocks, expected, strict=True):
        assert converted.result(*block) == close(rows, AS_NATIVE), block
    assert answers and converted.result(Formula("Status"), book.sheets["Start"].spacer) == [[status]]
    assert any("IOTABLE" in key for key in answers) or name != "a stated layout"
