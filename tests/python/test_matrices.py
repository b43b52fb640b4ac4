"""The matrix form, against the expanded equation and SymPy's determinants."""

import doctest
import pickle
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import tacit

TEAPOT = Path(__file__).parents[2] / "patches/teapot.bpt"


def spout() -> tuple[tacit.Patch, tacit.MatrixForm]:
    patch = tacit.read(TEAPOT)[16]
    form = tacit.implicitize(patch, form="matrix").matrix
    assert form is not None
    return patch, form


def test_the_manual_prints_what_it_shows(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(TEAPOT.parents[1])
    failed, tried = doctest.testfile("docs/matrix.md", module_relative=False)
    assert tried > 5 and not failed


def test_signs_are_those_of_the_expanded_equation() -> None:
    patch, form = spout()
    distances = np.logspace(-14, 0, 15)[:, None]
    offsets = distances * np.random.default_rng(1).standard_normal((4, 15, 3))
    points = np.asarray(patch.point(0.4, 0.6), float) + offsets
    products = form.sign(points) * np.sign(form.expand()(*np.moveaxis(points, -1, 0), scaled=True))
    assert products.shape == (4, 15) and abs(products.sum()) == 60
    for wrong in ([1.0, 2.0], [1, 2, np.nan], ["1", "2", "x"]):
        with pytest.raises(tacit.ArgumentError):
            form.sign(np.array(wrong))


def test_only_exact_points_have_parameters() -> None:
    patch, form = spout()
    point: Any = patch.point(Fraction(1, 3), Fraction(2, 7))
    assert form.parameters(point) == (Fraction(1, 3), Fraction(2, 7))
    assert form.sign(point) == 0
    with pytest.raises(tacit.ArgumentError, match="not exactly on the surface"):
        form.parameters(map(float, point))


def test_a_form_survives_records_and_pickles() -> None:
    patch, form = spout()
    job = tacit.run_job(TEAPOT, patches=[17], form="matrix", entries=True)
    assert job.matrices == [form] == [pickle.loads(pickle.dumps(form))]
    assert job.records[0]["matrix"] == form.entries().astype(str).tolist()
    assert tacit.verify(patch, form) and not tacit.verify(tacit.read(TEAPOT)[17], form)


def test_the_inversion_for_numpy_holds_exactly_and_in_floats() -> None:
    patch = tacit.read(TEAPOT)[20]
    names: dict[str, Any] = {}
    exec(tacit.export(tacit.implicitize(patch, form="matrix"), "numpy", inversion=True), names)
    point: Any = patch.point(Fraction(1, 2), Fraction(1, 3))
    pair = [names["patch1utop"], names["patch1ubottom"]]
    top, bottom = (names["determinant"](own, *point) for own in pair)
    assert top / bottom == Fraction(1, 2) and names["determinant"](names["patch1"], *point) == 0
    top, bottom = (np.linalg.det(names["at"](own, *point)) for own in pair)
    assert top / bottom == pytest.approx(0.5)


def test_a_long_job_warns_before_it_starts() -> None:
    points = np.random.default_rng(1).integers(10**15, size=(5, 5, 3)).tolist()
    model = tacit.to_bpt([tacit.bezier(points)] * 1000)
    with warnings.catch_warnings(), pytest.raises(UserWarning, match="--form matrix"):
        warnings.simplefilter("error")  # which ends the job, or it would take minutes
        tacit.run_job(model, threads=1, output="/dev/null")


def test_exports_for_sympy_and_numpy_hold_the_matrix() -> None:
    result = tacit.implicitize(tacit.read(TEAPOT)[0], form="matrix")
    assert result.matrix is not None
    names: dict[str, Any] = {}
    exec(tacit.export(result, "sympy"), names)
    assert names["patch1"] == result.matrix.to_sympy()
    exec(tacit.export(result, "numpy", inversion=True), names)
    assert (names["patch1"] == result.matrix.entries()).all()
    assert (names["patch1vtop"] == result.matrix.inversion()[1].numerator).all()
    floats = names["at"](names["patch1"], 1, 2, 3)
    assert np.sign(np.linalg.det(floats)) == result.matrix.sign([1, 2, 3])
