"""The two files that xlwings Lite takes. ioxl is not on PyPI, so main.py carries the package."""

import ast
import base64
import bz2
import hashlib
import json
from functools import cache
from importlib.resources import files
from pathlib import Path
from string import Template

import ioxl
from ioxl.functions import definitions
from ioxl.registry.definition import Definition
from ioxl.registry.reserved import SAFE_NAMES

# Not pinned: Pyodide has one version of each.
REQUIREMENTS = "xlwings\nnumpy\nscipy\npandas\nstatsmodels\n"
# No formula needs these, at the top of the package.
_LEFT_OUT = {"books", "cli", "converting", "files", "hosts", "menu", "udfs.py", "saving.py", "__main__.py"}


def main_module() -> str:
    """The text of main.py."""
    package = _package()
    return Template(files(__package__).joinpath("main.py.in").read_text("ascii")).substitute(
        version=ioxl.__version__,
        libraries=REQUIREMENTS.split(),
        digest=hashlib.sha256(package).hexdigest()[:16],
        functions="".join(_function(name, own) for name, own in definitions().items() if name not in SAFE_NAMES),
        package=base64.encodebytes(package).decode("ascii"),
    )


def _package() -> bytes:
    """The source by path, as JSON in one bzip2 stream. The data files serve only the examples, and stay behind."""
    root = Path(ioxl.__file__).parent
    paths = {path.relative_to(root.parent): path for path in sorted(root.rglob("*.py"))}
    kept = {name.as_posix(): path for name, path in paths.items() if name.parts[1] not in _LEFT_OUT}
    sources = {name: _bare(path.read_text("utf-8")) for name, path in kept.items()}
    return bz2.compress(json.dumps(sources).encode())


@cache
def _bare(source: str) -> str:
    """Without comments and docstrings: main.py has the help that Excel shows."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            node.body = node.body[1:] or [ast.Pass()]
    return ast.unparse(tree)


def _function(name: str, definition: Definition) -> str:
    parameters = definition.parameters
    options = "".join(f'@_cells("{own.name}", {own.help!a})\n' for own in parameters)
    signature = ", ".join(own.name if own.required else f"{own.name}=None" for own in parameters)
    return (
        f"\n\n@func\n{options}def {name}({signature}):\n"
        f"    {definition.summary!a}\n"
        f'    return _call("{name}", {", ".join(own.name for own in parameters)})\n'
    )
