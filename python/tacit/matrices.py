"""Implicit equations as determinants of small matrices."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._calls import exact_array, exact_number
from ._core import ArgumentError
from .polynomials import Polynomial


class Inversion(NamedTuple):
    """On the surface, a parameter is the quotient of the determinants of these two matrices,
    wherever the second is not 0. Each is given as `MatrixForm.entries` is."""

    numerator: NDArray[np.object_]
    denominator: NDArray[np.object_]


class MatrixForm:
    """A matrix x A + y B + z C + D whose determinant is a constant times an implicit equation.

    The equation has the `degree`, and divides the determinant `power` times. The matrix has `size`
    rows, and its coordinates are named `variables`. `parameter_names` says what u and v stand for.
    """

    def __init__(self, *recipe: Any):
        self._recipe, self._own = recipe, _core.MatrixForm(*recipe)
        self.variables: list[str] = list(recipe[0])
        self.parameter_names: list[str] = list(recipe[-1] or "uv"[: len(recipe[1]) - 2])
        self.size = len(recipe[2])
        self.degree, self.power = self._own.measures()

    @staticmethod
    def of_record(record: str | Mapping[str, Any]) -> MatrixForm:
        """The form in a stored record: a line of JSON, or its fields."""
        text = record if isinstance(record, str) else json.dumps(record)
        return MatrixForm(*_core.MatrixForm.of_record(text).recipe())

    def __reduce__(self) -> tuple[Any, ...]:
        return MatrixForm, self._recipe

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MatrixForm) and self._recipe == other._recipe

    def __hash__(self) -> int:
        return hash((self.degree, *self.variables))

    def __repr__(self) -> str:
        names = ", ".join(self.variables)
        return f"<MatrixForm of degree {self.degree} in {names}, with {self.size} rows>"

    def entries(self) -> NDArray[np.object_]:
        """A, B, C and D, as an array of Python's integers with the shape (4, size, size)."""
        return np.array(self._own.entries(), object)

    def sign(
        self, points: ArrayLike, *, threads: int = 0, timeout: float | None = None
    ) -> NDArray[np.int8]:
        """The exact sign of the determinant at points whose coordinates are along the last axis.
        Floats count as the binary numbers that they are, and fractions and text as written."""
        given = exact_array(points)
        if given.shape[-1:] != (len(self.variables),):
            raise ArgumentError(f"a point needs {len(self.variables)} coordinates")
        signs = np.zeros(given.shape[:-1], np.int8)
        if given.dtype == np.float64:
            self._own.signs(np.ascontiguousarray(given, np.float64), signs, (threads, timeout))
        else:
            for place in np.ndindex(signs.shape):
                signs[place] = self._own.sign(list(map(exact_number, given[place])))
        return signs

    def parameters(self, point: Iterable[Any]) -> tuple[Fraction, ...]:
        """The u and v, or the u of a curve, at which the patch has exactly this point. Raises
        `ArgumentError` if there are none, as off the surface."""
        exact = list(map(exact_number, point))
        found = self._own.parameters(exact)
        if found is None:
            raise ArgumentError(
                "the point is not exactly on the surface; give fractions, or use PatchSet.locate"
                if self._own.sign(exact)
                else "no single rational parameters give this point"
            )
        return tuple(found)

    def inversion(self) -> list[Inversion]:
        """The formula for each parameter. A patch that covers its surface twice raises `Error`."""
        return [
            Inversion(np.array(top, object), np.array(bottom, object))
            for top, bottom in self._own.inversion()
        ]

    def expand(
        self, *, size_limit: float = 2e8, threads: int = 0, timeout: float | None = None
    ) -> Polynomial:
        """The polynomial that the default form gives. Past the size limit it raises `Error`."""
        return Polynomial(self._own.expand(size_limit, (threads, timeout)), self.variables)

    def to_sympy(self) -> Any:
        """A `Matrix` of linear expressions in plain symbols."""
        sympy = import_module("sympy")
        *slopes, constant = map(sympy.Matrix, self._own.entries())
        return sum((sympy.Symbol(x) * own for x, own in zip(self.variables, slopes)), constant)
