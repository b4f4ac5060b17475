"""The built .xlam, read by tools other than the one that wrote it."""

import re
import zipfile

import pytest
from openxml_audit import OpenXmlValidator
from pyopenvba.apps.excel import ExcelApplication
from pyvbaanalysis import analyze_module, analyze_office_file

from ioxl.functions import definitions
from ioxl.hosts.excel import addin
from ioxl.registry.definition import Definition, Parameter
from ioxl.shapes.argument import Shape
from ioxl.sheet.vba_names import CELL_ADDRESS, RESERVED, argument_names


def test_the_vba_reads_back_as_written(modules, settings):
    assert modules == {**addin.modules(settings), "Sheet1": ""}


@pytest.mark.slow
def test_the_vba_lints_clean(xlam, modules):
    assert analyze_office_file(str(xlam)) == {name: [] for name in modules}


@pytest.mark.slow
def test_the_package_validates_as_an_add_in(xlam):
    assert OpenXmlValidator().validate(xlam).errors == []
    with zipfile.ZipFile(xlam) as package:
        assert b"ms-excel.addin.macroEnabled.main" in package.read("[Content_Types].xml")
        assert b"<dc:title>ioxl<" in package.read("docProps/core.xml")


def test_lines_fit_the_compiler(modules):
    for source in modules.values():
        assert source.isascii()
        assert max(map(len, source.split("\n"))) <= 1023
        assert not re.search(r"(.* _\n){25}", source)


def test_no_procedure_is_near_the_compilers_limit(modules):
    """It is 64 KB of compiled code, in which a letter of text takes up to two bytes. This allows eight."""
    procedure = re.compile(r"(?ms)^(?:Public |Private )?(?:Sub|Function) (\w+).*?^End (?:Sub|Function)$")
    sizes = {found[1]: len(found[0]) for source in modules.values() for found in procedure.finditer(source)}
    assert {"IoxlDescribe", "IoxlCompute", "DescribeSVARIRF", "SVARIRF"} <= set(sizes)
    assert {name: size for name, size in sizes.items() if size > 8192} == {}


def test_no_other_module_needs_the_help_to_compile(modules):
    own = re.findall(r"(?m)^\w+ (?:Sub|Function) (\w+)", modules["IoxlHelp"])
    code = "".join(re.sub(r"\"[^\"\n]*\"|'.*", "", source) for name, source in modules.items() if name != "IoxlHelp")
    assert not {"IoxlHelp", *own} & set(re.findall(r"\w+", code))


def test_only_the_functions_show_in_a_sheet(modules):
    public = [name for name, source in modules.items() if "Public " in source and "Option Private Module" not in source]
    assert public == ["IoxlFunctions"]
    assert re.findall(r"Public Function (\w+)", modules["IoxlFunctions"]) == list(definitions())


def test_each_declared_library_is_the_one_that_is_loaded(modules, settings):
    pairs = re.findall(r'DllName As String = "(.+)"\n.* Lib "(.+?)"', modules["IoxlBridge"])
    assert pairs == [(settings.dll(bits).name,) * 2 for bits in (64, 32)]


@pytest.mark.parametrize("name", definitions())
def test_names_and_help_fit_excel(name):
    definition = definitions()[name]
    assert name.lower() not in RESERVED and not CELL_ADDRESS.fullmatch(name)
    assert 0 < len(definition.summary) <= 255
    assert all(0 < len(parameter.help) <= 255 for parameter in definition.parameters)
    assert len(definition.parameters) <= 60 and len(",".join(argument_names(name, definition))) <= 255


def made_up(*names):
    return Definition("F", "", "", "", tuple(Parameter(name, Shape("Help."), False) for name in names), None, None)


def test_awkward_argument_names_are_changed():
    names = ["input", "type", "scale", "gdp1", "rc", "ratio", "caller", "table"]
    changed = argument_names("RATIO", made_up(*names))
    assert changed == ["input_", "type_", "scale_", "gdp1_", "rc_", "ratio_", "caller_", "table"]
    source = "Option Explicit\nPublic Function F({}) As Variant\n    F = 1\nEnd Function\n"
    assert analyze_module(source.format(", ".join(names))) != []
    assert analyze_module(source.format(", ".join(changed))) == []


@pytest.mark.parametrize("text", ["", 'say "no"', "C:\\Users\\José Núñez", "Пользователи" * 12, "x" * 2000, "a\nb"])
def test_a_literal_means_its_text(text):
    app = ExcelApplication()
    app.add_module(f"Function F() As String\n    F = {addin.literal(text)}\nEnd Function\n")
    assert app.run("F") == text
    assert max(map(len, addin.literal(text).split("\n"))) < 1000
