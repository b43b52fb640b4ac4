"""CAD parts as implicit solids, and tables of points and rays."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._calls import File, Model, model_of, names_of, vectors_of, warn
from ._core import ArgumentError
from .models import Body

# The layouts of the library's own answers.
BODY = np.dtype(np.uint32)
DISTANCE = np.dtype([("distance", np.float64), ("body", BODY), ("face", BODY)])
HIT = np.dtype(
    [("distance", np.float64), ("normal", np.float64, 3), ("body", BODY), ("face", BODY)]
)


class Grid(NamedTuple):
    """`distances[i, j, k]` is at `origin + (i, j, k) * spacing`."""

    distances: NDArray[np.float64]
    origin: list[float]
    spacing: list[float]


class Solid:
    """An implicit solid. Points are arrays whose last axis has x, y and z.

    `proved` counts the bodies that are wholly proved, and `unproved` has boxes around the rest.
    """

    def __init__(self, own: _core.Solid, threads: int):
        self._own, self._threads = own, threads
        self.body_count, self.volume, self.tolerance, self.unit, self.box = own.facts()
        self.proved, self.unproved = own.proof()

    def __getstate__(self) -> tuple[bytes, int]:
        return self._own.to_bytes(), self._threads

    def __setstate__(self, state: tuple[bytes, int]) -> None:
        vars(self).update(vars(Solid(_core.Solid(state[0], 0, False, (1, None)), state[1])))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solid) and self._own.to_bytes() == other._own.to_bytes()

    def __hash__(self) -> int:
        return hash((self.body_count, self.volume, self.tolerance))

    def __repr__(self) -> str:
        return f"<Solid with body_count={self.body_count}, tolerance={self.tolerance}>"

    @property
    def bodies(self) -> list[Body]:
        """Their names and measures."""
        return list(map(Body._make, _core.bodies_of(self._own)))

    def _ask(self, query: Callable[..., None], kind: Any, *rows: NDArray[Any]) -> NDArray[Any]:
        answers = np.empty(rows[0].shape[:-1], kind)
        query(*rows, answers, self._threads)
        return answers

    def body(self, points: ArrayLike) -> NDArray[np.uint32]:
        """The first body that holds each point, from 1, or 0."""
        return self._ask(self._own.bodies, BODY, vectors_of(points))

    def contains(self, points: ArrayLike) -> NDArray[np.bool_]:
        """Right for points that are farther than the tolerance from the boundary."""
        return self.body(points).astype(bool)

    def distance(self, points: ArrayLike) -> NDArray[np.float64]:
        """The signed distances, negative inside."""
        return self.nearest(points)["distance"]

    def nearest(self, points: ArrayLike) -> NDArray[Any]:
        """Records with the `distance`, `body` and `face`."""
        return self._ask(self._own.distances, DISTANCE, vectors_of(points))

    def raycast(self, origins: ArrayLike, directions: ArrayLike) -> NDArray[np.float64]:
        """The distances to the first crossings, and infinity for a miss."""
        return self.hits(origins, directions)["distance"]

    def hits(self, origins: ArrayLike, directions: ArrayLike) -> NDArray[Any]:
        """Records with the `distance`, `normal`, `body` and `face`."""
        starts, ways = vectors_of(origins), vectors_of(directions)
        if starts.shape != ways.shape:
            starts, ways = map(vectors_of, np.broadcast_arrays(starts, ways))
        return self._ask(self._own.hits, HIT, starts, ways)

    def sample(self, grid: int | tuple[int, int, int]) -> Grid:
        """The distances at so many nodes along each axis, over a little more than the box."""
        counts = np.broadcast_to(grid, 3).tolist()
        if min(counts) < 2:
            raise ArgumentError("a grid needs two or more nodes along each axis")
        origin, spacing = self._own.grid(counts)
        nodes = np.moveaxis(np.indices(counts), 0, -1) * np.array(spacing) + origin
        return Grid(np.ascontiguousarray(self.distance(nodes)), origin, spacing)

    def save(self, file: File) -> None:
        """Writes a file that `solid` and the command open."""
        self._own.save(Path(file))


def solid(
    file: Model,
    tolerance: float = 0,
    *,
    skip_open: bool = False,
    threads: int = 0,
    timeout: float | None = None,
) -> Solid:
    """Builds the solid of a model, or opens a saved one. 0 is 1e-5 of the model's size.

    `skip_open` leaves out what is open, with a warning for each shell.
    """
    own = _core.Solid(model_of(file), tolerance, skip_open, (threads, timeout))
    warn(own.notes())
    return Solid(own, threads)


def _table(file: File, columns: Iterable[Any], width: int) -> NDArray[np.float64]:
    chosen = columns.split(",") if isinstance(columns, str) else names_of(columns)
    values, notes = _core.read_table(Path(file), chosen, width == 6)
    warn(notes)
    return np.frombuffer(values, np.float64).reshape(-1, width)


def read_points(file: File, columns: Iterable[Any] = ()) -> NDArray[np.float64]:
    """The x, y and z of a text table, a PLY file or a .npy file. `columns` chooses others, by names
    or by numbers from 1."""
    return _table(file, columns, 3)


def read_rays(
    file: File, columns: Iterable[Any] = ()
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The same for origins and directions, whose columns are x, y, z, dx, dy and dz."""
    rows = _table(file, columns, 6)
    return rows[:, :3], rows[:, 3:]
