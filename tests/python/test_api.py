import inspect
import pickle
import random
import resource
import signal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
import tacit

ROOT = Path(__file__).resolve().parents[2]
SCREW = Path("/usr/share/opencascade/data/step/screw.step")
x, y, z = sympy.symbols("x y z")


def test_no_function_hides_its_keywords():
    for name in tacit.__all__:
        if inspect.isfunction(own := getattr(tacit, name)):
            kinds = [p.kind for p in inspect.signature(own).parameters.values()]
            assert inspect.Parameter.VAR_KEYWORD not in kinds, name


@pytest.mark.parametrize("order", ["lex", "grevlex"])
def test_a_normal_form_is_sympys_remainder(order):
    generators = [x**2 + 3 * y * z - 2, 2 * y**2 - x, z**2 - x * y + 1]
    basis = tacit.groebner(generators, order=order)
    peer = sympy.groebner(generators, x, y, z, order=order, domain="QQ")
    draw = random.Random(34).randrange
    for _ in range(5):
        terms = [x ** draw(4) * y ** draw(4) * z ** draw(3) / draw(1, 9) for _ in range(4)]
        f = sum(terms)
        assert sympy.expand(tacit.normal_form(f, basis).to_sympy() - peer.reduce(f)[1]) == 0
    assert not tacit.normal_form(generators[0] * z, basis).numerator.terms


def test_a_normal_form_modulo_a_prime_inverts_denominators():
    rest = tacit.normal_form("x^2/2", tacit.groebner("x^2 - 3", modulus=7))
    assert (str(rest.numerator), rest.denominator) == ("5", 1)


def test_a_whole_model_is_approximated_as_a_job_does_it():
    pieces, job = tacit.approximate(SCREW, 1e-3), tacit.run_job(SCREW, tolerance=1e-3)
    assert [[piece.equation] for piece in pieces] == job.equations
    assert [piece.index for piece in pieces] == [record["index"] for record in job.records]
    sides = [(record.get("orientation", 0), record.get("band", 0)) for record in job.records]
    assert [piece.sides for piece in pieces] == sides


def test_the_equations_of_a_job_know_their_number():
    text = "(t, sqrt(2) t^2)"
    assert tacit.run_job(text).equations == [tacit.implicitize(text).equations]


def test_a_patch_has_points_at_arrays_of_parameters():
    saddle = tacit.bezier([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]])
    u, v = np.random.default_rng(34).random((2, 5, 4))
    assert np.allclose(saddle.point(u, v), np.stack([u, v, u * v], -1), 0, 1e-15)
    third = Fraction(1, 3)
    assert saddle.point([0, third], third).tolist() == [[0, third, 0], [third, third, third**2]]


def test_prepared_patches_pickle_with_their_trims_and_without_their_file(tmp_path):
    file = tmp_path / "screw.step"
    file.write_bytes(SCREW.read_bytes())
    sets = [tacit.prepare(file), tacit.prepare(tacit.read(file))]
    file.unlink()
    origins = np.random.default_rng(34).uniform([-28, -10, -50], [-8, 9, -50], (30, 3))
    answers = [own.intersect(origins, [0, 0, 1]) for own in sets]
    assert 0 < len(answers[0]) < len(answers[1])
    for own, hits in zip(sets, answers):
        copy = pickle.loads(pickle.dumps(own))
        assert copy == own and (copy.intersect(origins, [0, 0, 1]) == hits).all()


def test_samples_in_a_file_are_those_in_memory(tmp_path):
    part = tacit.solid(ROOT / "patches/pillow.bpt", 1e-2)
    grid = part.sample((3, 4, 5))
    node = np.array(grid.origin) + np.array(grid.spacing) * [1, 2, 3]
    assert grid.distances[1, 2, 3] == part.distance(node)
    part.sample((3, 4, 5), output=tmp_path / "grid.npy")
    assert (np.load(tmp_path / "grid.npy") == grid.distances).all()


def test_a_full_disk_leaves_the_older_picture(tmp_path):
    picture, file = tacit.render("(cos t, sin t)", size=(200, 200)), tmp_path / "circle.png"
    file.write_bytes(b"older")
    limits, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.getsignal(signal.SIGXFSZ)
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(tacit.Error, match="cannot write"):
            picture.save(file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert [own.read_bytes() for own in tmp_path.iterdir()] == [b"older"]
    picture.save(file)
    assert file.read_bytes() == picture.to_png()


def test_a_result_keeps_its_number_and_its_variables_as_an_ideal():
    curve = tacit.implicitize("x = t, y = sqrt(2) t, z = t^2")
    number = curve.variables[-1]
    for ideal in (curve, curve.equations):
        assert list(map(str, tacit.eliminate(ideal, ["y", number]).equations)) == ["x^2-z"]
        assert not tacit.normal_form("x^2 - z", tacit.groebner(ideal))
    basis = tacit.groebner(["x - y^2"], ["y", "x"], order="lex")
    assert tacit.groebner(basis, order="lex").equations == basis.equations
    with pytest.raises(tacit.ArgumentError, match="an order is text"):
        tacit.groebner(basis, order=[[1, 1], [0, 1]])


def test_residues_stay_residues_as_an_ideal():
    basis = tacit.groebner("x + y, x - 6*y", modulus=7)
    for found in (basis, tacit.implicitize("x = t, y = 2t", modulus=7)):
        assert tacit.groebner(found.equations).modulus == 7
    assert len(tacit.groebner([*basis.equations, "x + 8*y"]).equations) == 1


def test_a_normal_form_knows_the_irrational_number_of_its_basis():
    basis = tacit.implicitize("(t, sqrt(2) t^2)")
    assert not tacit.normal_form("y^2 - 2*x^4", basis)
    assert tacit.normal_form("y^2 - 3*x^4", basis)


def test_an_empty_list_of_patches_is_refused():
    with pytest.raises(tacit.ArgumentError, match="empty"):
        tacit.run_job("(t, t^2)", patches=[])
