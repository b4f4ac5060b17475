"""People's scripts depend on these. Add to the list; never change or remove what is in it."""

import click
import pytest

from ioxl.cli import app

# For each command: its arguments in order, with ? if optional; its switches; and its flags that take a value.
RELEASED = {
    "demo": ("FILE?", "--force", ""),
    "install": ("excel|calc|lite?", "--force", "--to"),
    "uninstall": ("excel|calc|lite?", "", ""),
    "doctor": ("", "", ""),
    "new": ("TEMPLATE? FILE?", "--example --force", "--sectors --from --quarters"),
    "report": (
        "RANGE FILE?",
        "--force --plain",
        "--output --income --consumption --household-total --value-added --taxes --employment --demand --extract "
        "--unit --title --flows --leave-out --caption",
    ),
    "run": ("FUNCTION? ARGUMENT...?", "--csv --help", ""),
    "recalc": ("WORKBOOK FILE?", "--force", ""),
    "convert": ("WORKBOOK FILE?", "--force", "--for"),
    "replicate": ("CROATIA_FILE? FILE?", "--force", ""),
}
REQUIRED_FLAGS = {"--for"}
TEMPLATES = {"tax-policy", "supply-use", "plain-model"} | {
    "tax-linkages",
    "sector-extraction",
    "goods-services",
    "table-compilation",
    "fiscal-svar",
    "quarterly-accounts",
    "self-test",
}
COMMANDS = app.commands


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_command_keeps_its_arguments_and_flags(name):
    arguments, switches, flags = (part.split() for part in RELEASED[name])
    options = [one for one in COMMANDS[name].params if one.param_type_name == "option"]
    positional = [one for one in COMMANDS[name].params if one.param_type_name == "argument"]
    context = click.Context(COMMANDS[name])
    assert [one.make_metavar(context).strip("[]") + "?" * (not one.required) for one in positional] == arguments
    # Equal, not a subset: a new flag is recorded above, and is guarded from then on.
    assert {flag for one in options if one.is_flag for flag in one.opts} == set(switches)
    assert {flag for one in options if not one.is_flag for flag in one.opts} == set(flags)
    assert {flag for one in options if one.required for flag in one.opts} <= REQUIRED_FLAGS


def test_every_command_host_and_template_is_guarded():
    from ioxl.books.templates import templates
    from ioxl.hosts import HostName

    assert set(COMMANDS) == set(RELEASED)
    assert [host.value for host in HostName] == ["excel", "calc", "lite"]
    assert set(templates()) >= TEMPLATES
