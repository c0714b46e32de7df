"""What each argument of the public functions may be. A value of another type is an ``InputError`` that names it.

An argument's name means the same thing wherever it stands, so one table serves every function. The few that are not
in it are checked by their own function, with ``require``.
"""

import functools
import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral, Real
from os import PathLike, fspath
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from legacy_port.arrays import Floats
from legacy_port.errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])


class ArgumentKind(NamedTuple):
    """A kind of argument."""

    description: str
    accepts: Callable[[Any], bool]


def is_text(value: Any) -> bool:
    """Whether a value is a string."""
    return isinstance(value, str)


def is_path(value: Any) -> bool:
    """Whether a value can name a file."""
    return isinstance(value, str | PathLike) and isinstance(fspath(value), str)


def is_whole(value: Any) -> bool:
    """Whether a value is an integer, and not True or False."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def is_number(value: Any) -> bool:
    """Whether a value is a real number, and not True or False."""
    return isinstance(value, Real) and not isinstance(value, bool)


def is_flag(value: Any) -> bool:
    """Whether a value says yes or no. Text does not: ``"no"`` would be taken for yes."""
    return value is None or (isinstance(value, Integral | np.bool_) and value in (0, 1))


def is_several(value: Any) -> bool:
    """Whether a value is a list of things, or can be used as one."""
    if isinstance(value, str | bytes | bytearray | Mapping) or getattr(value, "ndim", 1) != 1:
        return False
    return isinstance(value, Iterable) and not isinstance(value, type)


def listed(value: Any) -> list[Any]:
    """None, one thing or several, as a list."""
    if value is None:
        return []
    if is_several(value):
        return list(value)
    return [value]


def real_array(value: Any) -> Floats | None:
    """A value as doubles, or None if that would drop something: an imaginary part, a mask or a date's unit."""
    try:
        array = np.asarray(value)
        if array.dtype.kind in "cmMSV" or _is_masked(value):
            return None
        return array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        return None


def _is_masked(value: Any) -> bool:
    return isinstance(value, np.ndarray) and hasattr(value, "mask") and bool(np.any(value.mask))


def _is_amount(value: Any) -> bool:
    """Whether a value is a finite number, or an array of them."""
    if isinstance(value, Real):
        return is_number(value) and math.isfinite(value)
    numbers = real_array(value)
    return hasattr(value, "__array__") and numbers is not None and bool(np.isfinite(numbers).all())


def _each(accepts: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: all(map(accepts, listed(value)))


def _are_cards(value: Any) -> bool:
    in_order = not isinstance(value, set | frozenset)
    return is_text(value) or (is_several(value) and in_order and all(map(is_text, value)))


def _is_labels(value: Any) -> bool:
    if not isinstance(value, Mapping):
        return False
    return all(is_text(dim) and (is_text(label) or is_number(label)) for dim, label in value.items())


def _is_by_name(value: Any) -> bool:
    """Whether a value maps names to anything, or is text that does."""
    if isinstance(value, Mapping):
        return all(map(is_text, value))
    return all(map(is_text, listed(value)))


TEXT = ArgumentKind("text", is_text)
PATH = ArgumentKind("a file name", is_path)
FLAG = ArgumentKind("True or False", is_flag)
WHOLE = ArgumentKind("a whole number", is_whole)
NUMBER = ArgumentKind("a number", is_number)
AMOUNT = ArgumentKind("a finite number", _is_amount)
TEXTS = ArgumentKind("text or a list of texts", _each(is_text))
CARDS = ArgumentKind("text or a list of cards", _are_cards)
DECK = ArgumentKind("a file name, a Deck or a list of cards", lambda value: is_path(value) or _are_cards(value))

KINDS = {
    **dict.fromkeys(("program", "name", "machine", "encoding", "decimal", "container", "code"), TEXT),
    **dict.fromkeys(("employment_rule", "industry_rule", "scheduler", "of"), TEXT),
    **dict.fromkeys(("path", "out", "golden", "tables", "scenarios", "plot", "html"), PATH),
    **dict.fromkeys(("jit", "keep_going", "punch", "common", "actual_employment", "by_size"), FLAG),
    **dict.fromkeys(("runs", "seed", "rank_year", "threads", "depth", "launch"), WHOLE),
    **dict.fromkeys(("tolerance", "rtol", "atol", "factor"), NUMBER),
    **dict.fromkeys(("fix", "keep"), TEXTS),
    **dict.fromkeys(("deck", "employment", "industry"), DECK),
    **dict.fromkeys(("industry_names", "occupation_names", "ratios"), DECK),
    **dict.fromkeys(("local_wage", "project_wage", "labour_force", "not_in_labour_force"), AMOUNT),
    **dict.fromkeys(("jobs_with", "earnings_with", "jobs_without", "earnings_without"), AMOUNT),
    "set": ArgumentKind("a dict of values by name, or text such as 'P1=0'", _is_by_name),
    "vary": ArgumentKind("a dict by name, text or a list of texts", _is_by_name),
    "at": ArgumentKind("a dict of labels, or text such as 'year=20'", lambda at: is_text(at) or _is_labels(at)),
    "params": ArgumentKind("the name of a namelist file, or a list of them (values go in set=)", _each(is_path)),
    "backtest": ArgumentKind("a year, a file name or 'none'", lambda value: is_whole(value) or is_path(value)),
    "counties": ArgumentKind("a list of whole numbers", _each(is_whole)),
    "quantiles": ArgumentKind("a list of numbers", _each(is_number)),
}


def require(name: str, value: Any, kind: ArgumentKind) -> Any:
    """Refuse an argument that is not of its kind, or give it back. An iterator, which this uses up, becomes a list."""
    if isinstance(value, Iterator):
        value = list(value)
    if not kind.accepts(value):
        shown = " ".join(repr(value).split())
        raise InputError(f"{name} must be {kind.description}, not {shown:.60} ({type(value).__name__})")
    return value


def checked(function: Function) -> Function:
    """Check each argument that ``KINDS`` names, before the function runs. None passes where it is the default."""
    signature = inspect.signature(function)

    @functools.wraps(function)
    def check_and_call(*args: Any, **kwargs: Any) -> Any:
        try:
            bound = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__qualname__}(): {error}") from None
        for name, value in bound.arguments.items():
            if name not in KINDS or (value is None and signature.parameters[name].default is None):
                continue
            bound.arguments[name] = require(name, value, KINDS[name])
        return function(*bound.args, **bound.kwargs)

    return cast(Function, check_and_call)
