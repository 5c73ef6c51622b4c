"""The language's functions, made from its own table so that none is missing or differs."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

from ._native import Builtin, Linkage, Rows

# For each argument that may follow those of the table: its default, and what to say of it.
_EXTRAS: dict[str, tuple[object, str]] = {
    "delta": (None, "`delta` is the reduction's δ, which is Fraction(99, 100) by default."),
    "approx": (
        False,
        "With `approx`, a search of bounded effort takes the place of the exact one.",
    ),
    "by_set": (False, "With `by_set`, a weight counts sets and not columns."),
    "x": (None, "With `x`, they are all the vectors within squared distance n of it."),
    "w": (None, "With `w`, only the weights up to w are counted."),
    "priority": ((), "`priority` lists the sets in the brackets. The others come last."),
    "sets": (Parameter.empty, "`sets` lists the sets in the brackets, which the result is on."),
}
_LETTERS = {
    "A": "a Linkage",
    "K": "a Linkage",
    "V": "a Linkage that is a vector space",
    "L": "a lattice, as a Linkage or as Rows that generate it",
    "B": "Rows",
}


def _function(builtin: Builtin) -> Callable[..., object]:
    names = builtin.usage.partition("(")[2].rstrip(")").split(", ")
    parameters = [Parameter(name, Parameter.POSITIONAL_ONLY) for name in names]
    legend = "; ".join(f"{name} is {_LETTERS[name]}" for name in names if name in _LETTERS)
    paragraphs = [f"{builtin.usage}: {builtin.summary}.", legend and f"{legend}."]
    for extra in builtin.extras:
        default, note = _EXTRAS[extra]
        parameters.append(Parameter(extra, Parameter.POSITIONAL_OR_KEYWORD, default=default))
        paragraphs.append(note)
    signature, call, count = Signature(parameters), builtin.call, len(names)
    is_enough = parameters[-1].default is not Parameter.empty or not builtin.extras

    def function(*arguments: object, **keywords: object) -> object:
        if len(arguments) == count and is_enough and not keywords:
            return call(arguments, ())
        try:
            bound = signature.bind(*arguments, **keywords)
        except TypeError as cause:
            raise TypeError(f"{builtin.name}{signature}: {cause}") from None
        bound.apply_defaults()
        return call(bound.args[:count], bound.args[count:])

    function.__name__ = function.__qualname__ = builtin.name
    function.__module__ = "linkages"
    function.__doc__ = "\n\n".join(filter(None, paragraphs))
    vars(function)["__signature__"] = signature
    return function


def install(package: dict[str, Any]) -> None:
    """Makes each function a method of its first argument, and adds those that `package` lacks."""
    for builtin in Builtin.all():
        function = _function(builtin)
        for receiver, receives in zip((Linkage, Rows), builtin.receivers, strict=True):
            if receives:
                setattr(receiver, builtin.name, function)
        package.setdefault(builtin.name, function)
