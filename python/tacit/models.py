"""What a model holds: its bodies, its faces, and what could not be read."""

from __future__ import annotations

from typing import NamedTuple

from . import _core
from ._calls import Model, model_of, warn
from .polynomials import Polynomial


class Body(NamedTuple):
    """A body, or an open sheet. The fields are those of its record, and None is not known."""

    body: int
    name: str
    solid: str
    instance: str
    closed: bool
    faces: int | None
    box: list[list[float]]
    volume: float | None
    area: float | None
    centroid: list[float] | None
    inertia: list[list[float]] | None
    error: float | None


class Face(NamedTuple):
    """Only a plane, a quadric or a torus has a centre, an axis, radii and one equation."""

    face: int
    body: int
    name: str
    surface: str
    area: float
    patches: list[int]
    degrees: list[int]
    centre: list[float]
    axis: list[float]
    radii: list[float]
    equation: Polynomial | None


class Skipped(NamedTuple):
    """A face or a whole item of shape that could not be read."""

    face: int
    name: str
    instance: str
    reason: str


class Info(NamedTuple):
    unit: str
    bodies: list[Body]
    faces: list[Face]
    skipped: list[Skipped]


def info(
    model: Model, *, faces: bool = False, threads: int = 0, timeout: float | None = None
) -> Info:
    """Lists and measures the bodies of a model, of patches or of a solid, and faces if asked."""
    unit, bodies, rows, skipped, notes = _core.info(model_of(model), faces, (threads, timeout))
    warn(notes)
    return Info(
        unit,
        list(map(Body._make, bodies)),
        [Face._make((*own, Polynomial(f, ["x", "y", "z"]) if f else None)) for *own, f in rows],
        list(map(Skipped._make, skipped)),
    )
