"""Points and rays on patches."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._calls import vectors_of

# The layout of the extension's answers.
HIT = np.dtype(
    {
        "names": ["row", "index", "face", "u", "v", "distance", "to", "point", "normal"],
        "formats": ["i8"] * 3 + ["f8"] * 4 + ["3f8"] * 2,
    }
)
NEAREST = np.dtype(
    {
        "names": ["index", "face", "u", "v", "distance", "point", "normal", "offset"],
        "formats": ["i8"] * 2 + ["f8"] * 3 + ["3f8"] * 2 + ["f8"],
    }
)
FACE_OFFSETS = np.dtype(
    {
        "names": ["face", "count", "least", "greatest", "mean", "rms"],
        "formats": ["i8"] * 2 + ["f8"] * 4,
    }
)


class PatchSet:
    """Patches that `prepare` has made ready. Any thread may ask.

    An answer is an array with a record for each hit. Its `row` is the place of the point or the
    ray, from 0. Its `index` and `face` count from 1, as in files.
    """

    def __init__(self, source: Any, chosen: str, threads: int, timeout: float | None = None):
        """`source` is the content of a file, or a tuple of patches. A copy is prepared from it."""
        self._source, self._chosen, self._threads = source, chosen, threads
        if isinstance(source, tuple) and all(hasattr(patch, "_own") for patch in source):
            self._own = _core.PatchSet.of([patch._own for patch in source], (threads, timeout))
        else:
            self._own = _core.PatchSet.read(source, chosen, (threads, timeout))
        self.unit = self._own.unit()

    def __reduce__(self) -> tuple[Any, ...]:
        return PatchSet, (self._source, self._chosen, self._threads)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PatchSet) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, str]:
        return self._source, self._chosen

    def locate(self, points: ArrayLike, tolerance: float) -> NDArray[Any]:
        """The `u`, `v` and `distance` of each place within the tolerance, nearest first."""
        rows = self._own.locate(vectors_of(points), tolerance, (self._threads, None))
        hits: NDArray[Any] = np.frombuffer(rows, HIT)
        return hits[["row", "index", "face", "u", "v", "distance"]]

    def nearest(
        self, points: ArrayLike, *, by_face: bool = False, timeout: float | None = None
    ) -> NDArray[Any]:
        """For each point, the one nearest place at any range, with its `point`, `normal` and signed
        `offset`. With `by_face`, for each `face` the `count` of the points that are nearest to it,
        and their `least`, `greatest`, `mean` and `rms` offset."""
        rows = self._own.nearest(vectors_of(points), bool(by_face), (self._threads, timeout))
        return np.frombuffer(rows, FACE_OFFSETS if by_face else NEAREST)

    def intersect(
        self, origins: ArrayLike, directions: ArrayLike, *, timeout: float | None = None
    ) -> NDArray[Any]:
        """Every crossing in order, with its `point` and `normal` too. `to` is past `distance` where
        a ray runs within a patch."""
        starts, ways = np.broadcast_arrays(vectors_of(origins), vectors_of(directions))
        rows = self._own.intersect(vectors_of(starts), vectors_of(ways), (self._threads, timeout))
        return np.frombuffer(rows, HIT)
