"""What the calls of the package share: inputs, options and notes."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, Union, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._core import ArgumentError, InputError
from ._shapes import brep_of, is_shape

File = Union[str, "os.PathLike[str]"]
Model = Any  # a file, or a shape of CadQuery or OCP

# The words are in the order of the library's enumerators.
Arithmetic = Literal["modular", "float", "rational"]
WalkPath = Literal["standard", "perturbed", "deterministic", "generic"]
Method = Literal["auto", "walk", "direct"]
Form = Literal["expanded", "matrix"]


def choice(key: str, word: str, kind: Any) -> int:
    """The place of a word among those of a `Literal`."""
    words: tuple[str, ...] = get_args(kind)
    if word not in words:
        raise ArgumentError(f"{key}: {word!r} is not one of {', '.join(words)}")
    return words.index(word)


def checked_count(key: str, value: int, limit: int) -> int:
    if not 0 <= value < limit:
        raise ArgumentError(f"{key} must be from 0 to {limit - 1}")
    return value


def engine_options(
    arithmetic: Arithmetic, digits: int, modulus: int, path: WalkPath | None, early_abort: bool
) -> dict[str, Any]:
    """What implicitization and Gröbner bases share."""
    return {
        "arithmetic": choice("arithmetic", arithmetic, Arithmetic),
        "digits": checked_count("digits", digits, 4_000_001),
        "modulus": checked_count("modulus", modulus, 2**63),
        "path": None if path is None else choice("path", path, WalkPath),
        "early_abort": early_abort,
    }


def route_options(
    method: Method, size_limit: float, stats: bool, sharing: bool, rationalize: bool, form: Form
) -> dict[str, Any]:
    """What only implicitization has."""
    return {
        "method": choice("method", method, Method),
        "size_limit": size_limit,
        "stats": stats,
        "sharing": sharing,
        "rationalize": rationalize,
        "form": choice("form", form, Form),
    }


def model_of(source: Model) -> bytes | Path:
    """A file, or the content of one for a shape."""
    if is_shape(source):
        return brep_of(source)
    if isinstance(source, str) and not source:
        raise ArgumentError("the input is empty")
    if not isinstance(source, (str, os.PathLike)):
        raise ArgumentError(f"a {type(source).__name__} is neither a file nor a shape")
    return Path(source)


def text_or_file(source: Model) -> str | bytes | Path:
    """A string is text if it names no file, and has lines or one of =,(."""
    is_text = isinstance(source, str) and any(mark in source for mark in "=,(\n")
    return str(source) if is_text and not os.path.isfile(source) else model_of(source)


def content_of(source: Model) -> str | bytes | tuple[Path, bytes]:
    """The same, with what a file holds now."""
    given = text_or_file(source)
    try:
        return (given, given.read_bytes()) if isinstance(given, Path) else given
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from error


def unmasked(given: ArrayLike) -> ArrayLike:
    """NumPy's conversions drop a mask, and would use the entries under it."""
    if isinstance(given, np.ndarray) and hasattr(given, "mask") and np.any(given.mask):
        raise ArgumentError("the array has masked entries; fill or remove them")
    return given


def vectors_of(given: ArrayLike) -> NDArray[np.float64]:
    """A contiguous array whose last axis has x, y and z."""
    array = np.ascontiguousarray(unmasked(given), np.float64)
    if array.shape[-1] != 3:
        raise ArgumentError("each point needs three coordinates")
    return array


def names_of(names: str | Iterable[Any]) -> list[str]:
    """From symbols, or from a string such as "u, v"."""
    return names.replace(",", " ").split() if isinstance(names, str) else list(map(str, names))


def selection_of(patches: str | Iterable[int]) -> str:
    """From the numbers of patches, which count from 1, or from a list such as "1,17-20"."""
    if isinstance(patches, str):
        return patches
    selection = ",".join(map(str, patches))
    if not selection:
        raise ArgumentError("the list of patches is empty")
    return selection


def warn(notes: Iterable[str]) -> None:
    """Warns at the line that called the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, stacklevel=level)
