"""Where shapes meet: clashes, clearances and curves of intersection."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._calls import File, Model, choice, compares_arrays, model_of, selection_of, text_or_file, warn
from ._core import ArgumentError
from ._shapes import is_shape
from .patches import patches_of
from .solids import OVERLAP, Solid

# The words are in the order of the library's enumerators.
Kind = Literal["arc", "loop", "contact"]
Relation = Literal["apart", "touch", "clash"]
Chosen = Union[str, Iterable[int]]


@compares_arrays
class Meeting(NamedTuple):
    """A part of what two patches share. `faces` is (0, 0) in a model without faces.

    The rows of `points` are x, y, z, u, v, s and t, in order along a curve unless they are
    `spread` over an area.
    """

    patches: tuple[int, int]
    faces: tuple[int, int]
    kind: Kind
    points: NDArray[np.float64]
    spread: bool


class Meetings(NamedTuple):
    """`skipped` has a line for each patch that takes no part."""

    parts: list[Meeting]
    skipped: list[str]

    def save(self, file: File) -> None:
        """Writes the polylines to a name in .obj or .vtp, and the records to one in .jsonl."""
        _core.save_meetings(list(map(_fields_of, self.parts)), Path(file))


@compares_arrays
class Clearance(NamedTuple):
    """`distance` has proved bounds on the least one, and `points` a point of each body.

    In a clash, a ball about `point` with the diameter `depth` lies in both.
    """

    bodies: tuple[int, int]
    relation: Relation
    distance: tuple[float, float]
    points: NDArray[np.float64]
    depth: float

    @property
    def point(self) -> NDArray[np.float64] | None:
        return self.points[0] if self.relation == "clash" else None


class Clearances(NamedTuple):
    """`names[0]` is that of body 1. It `passes` if all pairs are proved to keep `at_least`."""

    pairs: list[Clearance]
    names: list[str]
    tolerance: float
    unit: str
    passes: bool


def _fields_of(part: Meeting) -> tuple[Any, ...]:
    rows = np.ascontiguousarray(part.points, np.float64)
    if rows.ndim != 2 or rows.shape[1] != 7 or not len(rows):
        raise ArgumentError("the points of a meeting are rows of seven numbers")
    return part.patches, part.faces, choice("kind", part.kind, Kind), rows, part.spread


def marks_of(found: Any) -> list[_core.Mark]:
    """From a file of records, from what the calls below give, or from a list of those."""
    if isinstance(found, (str, os.PathLike)):
        return _core.Mark.read(Path(found))
    if isinstance(found, Meeting):
        return [_core.Mark.of_meeting(_fields_of(found))]
    if isinstance(found, Clearance):
        relation = choice("relation", found.relation, Relation)
        return [_core.Mark.of_pair((relation, np.asarray(found.points).tolist()))]
    if isinstance(found, (Meetings, Clearances)):
        return marks_of(found[0])
    if isinstance(found, (np.ndarray, np.void)) and found.dtype == OVERLAP:
        clash = choice("relation", "clash", Relation)
        points = np.reshape(found["point"], (-1, 3)).tolist()
        return [_core.Mark.of_pair((clash, [point, point])) for point in points]
    if not isinstance(found, (list, tuple)):
        raise ArgumentError("marks come from meet, clearance or overlaps, or a file of records")
    return [mark for own in found for mark in marks_of(own)]


def meet(
    source: Any,
    tolerance: float,
    *,
    patches: Chosen = "",
    with_: Chosen = "",
    self: bool = False,
    threads: int = 0,
    timeout: float | None = None,
) -> Meetings:
    """The curves in which the patches of a model, or of a list, cross. None is missed.

    It takes each pair of `patches`, or each with those of `with_`, or with `self` each with itself.
    The polylines are within `tolerance` of the curves.
    """
    is_model = isinstance(source, (str, os.PathLike)) or is_shape(source)
    subject = text_or_file(source) if is_model else [patch._own for patch in patches_of(source)]
    lists = [selection_of(patches), selection_of(with_)]
    found, skipped = _core.meet(subject, tolerance, lists, self, (threads, timeout))
    warn(skipped)
    parts = [
        Meeting((a, b), (f, g), kind, np.frombuffer(rows).reshape(-1, 7), spread)
        for (a, b), (f, g), kind, rows, spread in found
    ]
    return Meetings(parts, skipped)


def _request(
    source: Model, tolerance: float, bodies: Chosen, skip_open: bool, within: float, least: float
) -> tuple[Any, dict[str, Any]]:
    options = {
        "within": within,
        "at_least": least,
        "bodies": selection_of(bodies),
        "tolerance": tolerance,
        "skip_open": skip_open,
    }
    return source._own if isinstance(source, Solid) else model_of(source), options


def clearance(
    source: Model,
    *,
    within: float = math.inf,
    at_least: float = 0,
    tolerance: float = 0,
    bodies: Chosen = "",
    skip_open: bool = False,
    threads: int = 0,
    timeout: float | None = None,
) -> Clearances:
    """The least distance of each pair of bodies of a model or a `Solid`, between proved bounds.

    Pairs that are farther apart than `within`, and than `at_least`, are left out.
    """
    request = _request(source, tolerance, bodies, skip_open, within, at_least)
    found, *rest = _core.clearance(*request, (threads, timeout))
    pairs = [
        Clearance((a, b), relation, (low, high), np.array(points), depth)
        for (a, b), relation, (low, high), points, depth in found
    ]
    return Clearances(pairs, *rest)


def overlaps(
    source: Model,
    *,
    tolerance: float = 0,
    bodies: Chosen = "",
    skip_open: bool = False,
    threads: int = 0,
    timeout: float | None = None,
) -> NDArray[Any]:
    """As `Solid.overlaps`, also for a model, whose solid need not be built for this."""
    request = _request(source, tolerance, bodies, skip_open, 0, 0)
    return np.frombuffer(_core.overlaps(*request, (threads, timeout)), OVERLAP)
