"""The door from the ioxl tab. xlwings' server imports it by name when a callback in IoxlMenu.bas first asks."""

import xlwings as xw

from ioxl import menu
from ioxl.menu import finder, ribbon


@xw.func
@xw.arg("name", "raw")
@xw.arg("arguments", "raw")
@xw.ret("raw")
def compute(name, *arguments):  # type: ignore[no-untyped-def]  # xlwings would take type hints for converters
    if name == "ribbon":
        steps = [("ribbon", ribbon.template_menu(menu.template_choices()))]
    elif name == "find":
        question = arguments[0] or ""
        steps = [("ribbon", ribbon.function_menu(finder.find(question), by_group=not question.strip()))]
    else:
        steps = menu.perform(name, arguments)
    return [[[list(step) for step in steps]]]  # xlwings unwraps one row of one cell
