"""Pictures of equations and of solids."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._calls import File, selection_of, text_or_file, warn
from ._shapes import is_shape
from .equations import Result
from .pairs import marks_of
from .patches import patches_of
from .solids import Solid


@dataclass(frozen=True)
class Picture:
    """It shows in a notebook. The `caption` of a plane curve has its window."""

    width: int
    height: int
    rgb: bytes = field(repr=False)
    caption: str = ""

    @property
    def pixels(self) -> NDArray[np.uint8]:
        """Of shape (height, width, 3), from the top."""
        return np.frombuffer(self.rgb, np.uint8).reshape(self.height, self.width, 3)

    def to_png(self) -> bytes:
        """The bytes of a PNG file."""
        return _core.png(self.width, self.height, self.rgb)

    def save(self, file: File) -> None:
        """Writes a PNG file, which appears only when it is complete."""
        _core.save_png(self.width, self.height, self.rgb, Path(file))

    def _repr_png_(self) -> bytes:
        return self.to_png()


def _subject(source: Any) -> Any:
    if isinstance(source, Solid):
        return source._own
    if isinstance(source, (str, os.PathLike)) or is_shape(source):
        return text_or_file(source)
    if isinstance(source, Result) and source.patch is not None:
        return [source.patch._own]
    return [patch._own for patch in patches_of(source)]


def render(
    source: Any,
    records: File = "",
    *,
    size: tuple[int, int] = (800, 600),
    view: tuple[float, float] = (-70, 25),
    patches: str | Iterable[int] = "",
    cut: str = "",
    marks: Any = (),
    threads: int = 0,
    timeout: float | None = None,
) -> Picture:
    """Draws a file, a solid, a list of patches, or anything that `implicitize` takes or gives.

    `records` has the equations of a file's patches. `view` is the azimuth and the elevation in
    degrees, and `cut` opens a solid at a plane such as "y", "z=1.5" or "1,1,0=2". `marks` draws
    what `meet`, `clearance` or `overlaps` has found, or a file of their records.
    """
    settings = (*size, *view, selection_of(patches), cut, marks_of(marks))
    limits = (threads, timeout)
    rgb, caption, notes = _core.render(_subject(source), os.fspath(records), settings, limits)
    warn(notes)
    return Picture(*size, rgb, caption)
