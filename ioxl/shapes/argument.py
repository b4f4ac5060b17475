"""What every kind of argument has in common, and the call in which each is read once."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any, ClassVar, NamedTuple, TypeVar

from ioxl.cells.grid import Grid, read_grid
from ioxl.errors import InputError

T = TypeVar("T")


def is_omitted(value: object) -> bool:
    """None, empty text, or a range with nothing in it."""
    if isinstance(value, list | tuple):
        return all(map(is_omitted, value))
    return value is None or (isinstance(value, str) and not value.strip())


class Unread(NamedTuple):
    """What the body of a function that always answers receives for an argument that cannot be read."""

    error: InputError
    cells: object


@dataclass(frozen=True)
class Argument:
    help: str  # at most 255 characters, for Excel's Insert Function dialog
    _: KW_ONLY
    then: Callable[..., Any] | None = None  # the subject's own step: of what was read, and the arguments that it names
    always: bool = False  # whether a refusal is handed to the body, as ``Unread``
    python_type: ClassVar[str] = "Any"

    def read(self, value: object, name: str, call: "Call") -> Any:
        """What the cells mean. ``call`` has the other arguments."""
        raise NotImplementedError

    def handed(self, read: Any) -> Any:
        """What the function's body receives of that, if there is no ``then``."""
        return read


class Shape(Argument):
    """An argument that may hold many cells: a host's rows, text, or a pandas or numpy object."""


@dataclass(frozen=True)
class Either(Shape):
    """One shape or another. ``when`` chooses the first: a test of the cells, or the name of an argument if given."""

    when: Callable[[Grid], bool] | str
    first: Shape
    second: Shape

    def read(self, value: object, name: str, call: "Call") -> Any:
        when = self.when
        is_first = call.given(when) is not None if isinstance(when, str) else when(read_grid(value, name))
        shape = self.first if is_first else self.second
        return _handed(shape, call.read(shape, value, name))


@dataclass(frozen=True)
class PartOf(Shape):
    """An argument that is read together with another, which the body receives in its place."""

    other: str

    def read(self, value: object, name: str, call: "Call") -> Any:
        return call[self.other]


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Argument
    required: bool
    default: Any = None

    @property
    def help(self) -> str:
        return self.kind.help

    @property
    def is_range(self) -> bool:
        return isinstance(self.kind, Shape)


class Call:
    """The arguments of one call. Each is read when it is first needed, since a list goes by its table's labels."""

    def __init__(self, function: str, parameters: tuple[Parameter, ...], given: Mapping[str, object]) -> None:
        self.function, self._given = function, given
        self._parameters = {parameter.name: parameter for parameter in parameters}
        self._read: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._read:
            parameter, value = self._parameters[name], self.given(name)
            try:
                self._read[name] = parameter.default if value is None else self.read(parameter.kind, value, name)
            except InputError as error:
                if not parameter.kind.always:
                    raise
                self._read[name] = Unread(error, value)
        return self._read[name]

    def apply(self, function: Callable[..., T], *first: object) -> T:
        """``function`` of ``first``, and of the arguments that its other parameters name."""
        return function(*first, *(self[name] for name in _names(function)[len(first) :]))

    def read(self, kind: Argument, value: object, name: str) -> Any:
        read = kind.read(value, name, self)
        return self.apply(kind.then, read) if kind.then else read

    def arguments(self) -> dict[str, Any]:
        """What the function's body receives. Single cells go first: they show best that a comma is missing."""
        ordered = sorted(self._parameters.values(), key=lambda parameter: parameter.is_range)
        return {own.name: _handed(own.kind, self[own.name]) for own in ordered}

    def given(self, name: str) -> object:
        """An argument as it came, for a shape that is read from two; None if it is omitted."""
        value, parameter = self._given.get(name), self._parameters[name]
        if not is_omitted(value):
            return value
        if parameter.required:
            raise InputError(f"{parameter.name} is missing or empty, and {self.function} needs it. {parameter.help}")
        return None


def _handed(kind: Argument, read: Any) -> Any:
    return read if read is None or kind.then or isinstance(read, Unread) else kind.handed(read)


@cache
def _names(function: Callable[..., object]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)
