import _thread
import copy
import doctest
import pickle
import signal
import subprocess
import sys
import threading
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
import tacit

ROOT = Path(__file__).resolve().parents[2]
SCREW = "/usr/share/opencascade/data/step/screw.step"
t, x, y, a = sympy.symbols("t x y a")


def test_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile("docs/python.md", module_relative=False)
    assert failed == 0 and tried > 10


def test_sympy_in_and_out():
    result = tacit.implicitize([a * sympy.cos(t) ** 3, a * sympy.sin(t) ** 3], constants=[a])
    astroid = (x**2 + y**2 - a**2) ** 3 + 27 * a**2 * x**2 * y**2
    assert sympy.expand(result.to_sympy()[0] - astroid) == 0


def test_a_float_is_its_shortest_decimal():
    assert str(tacit.implicitize({x: t, y: 0.1 * t**2}).equations[0]) == "x^2-10*y"
    net = np.array([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 0.1]]], dtype=np.float32)
    assert str(tacit.implicitize(net).equations[0]) == "x*y-10*z"


def test_an_irrational_number_stays_exact():
    result = tacit.implicitize("(t, sqrt(2) t^2)")
    assert result.to_sympy()[0].subs(y, sympy.sqrt(2) * x**2) == 0
    assert np.allclose(result.equations[0]([1, 3], [2**0.5, 9 * 2**0.5]), 0)
    assert r"\sqrt{2} y" in result._repr_latex_()
    assert tacit.verify("(t, sqrt(2) t^2)", result)
    assert not tacit.verify("(t, -sqrt(2) t^2)", result)


def test_errors_and_notes_are_those_of_the_command():
    with pytest.raises(tacit.InputError, match="<text>:2: division by zero"):
        tacit.implicitize("x = t\ny = 1/(t - t)")
    with pytest.warns(UserWarning, match="constants a, b"):
        tacit.implicitize("x = a cos t; y = b sin t")


def test_an_interrupt_ends_a_long_call():
    patch = tacit.bezier(np.random.default_rng(1).random((7, 7, 3)).round(8))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
    threading.Timer(0.1, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        tacit.implicitize(patch, threads=1)


def test_a_saved_solid_answers_for_arrays_of_any_shape(tmp_path):
    tacit.solid(ROOT / "patches/pillow.bpt", 1e-3).save(tmp_path / "part")
    part = tacit.solid(tmp_path / "part")
    points = np.full((2, 4, 3), [0.5, 0.5, 1])
    assert part.distance(points) == pytest.approx(np.full((2, 4), 0.75), abs=0.01)
    assert part.hits(points, [0, 0, -1])["normal"][1, 2] == pytest.approx([0, 0, 1], abs=0.01)
    with pytest.raises(tacit.ArgumentError):
        part.contains(np.zeros((3, 2)))


def test_running_out_of_memory_is_an_exception():
    script = """if True:
        import resource, tacit
        tacit.implicitize("(t, t^2)", threads=1)
        pages = int(open("/proc/self/statm").read().split()[0])
        limit = pages * resource.getpagesize() + (150 << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        names = [f"x{k}" for k in range(9)]
        try:
            cyclic = ["+".join("*".join((names * 2)[i:i + k]) for i in range(9)) for k in range(9)]
            tacit.groebner(", ".join(cyclic[1:] + ["*".join(names) + "-1"]), threads=1)
        except MemoryError:
            print(tacit.implicitize("(t, t^3)", threads=1).equations)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "[x^3-y]\n", done.stderr


def test_sympy_expressions_are_taken_as_trees():
    u, v, uv = sympy.symbols("u v uv")
    assert tacit.implicitize((u, v, uv)).equations == []
    assert str(tacit.implicitize((2 * x, x**2)).equations[0]) == "x^2-4*y"
    assert str(tacit.implicitize({x: t + 1, y: x**2}).equations[0]) == "x^2-y"
    digits = "12345678901234567890123456789"
    assert digits in str(tacit.implicitize((t, sympy.Float(f"0.{digits}", 30) * t**2)))
    golden = tacit.implicitize((t, sympy.GoldenRatio * t)).to_sympy()[0]
    assert sympy.simplify(golden.subs(y, (1 + sympy.sqrt(5)) / 2 * x)) == 0
    assert str(tacit.groebner([uv - u, u * v]).equations) == "[u-uv, uv*v]"


@pytest.mark.parametrize(
    "value",
    [
        sympy.I * t,
        sympy.E * t,
        sympy.log(t),
        sympy.Function("cos")(t),
        sympy.cbrt(-2) * t,
        sympy.Symbol("t", positive=True),
        float("nan"),
    ],
)
def test_what_sympy_means_otherwise_is_refused(value):
    with pytest.raises(tacit.InputError):
        tacit.implicitize((t, value))


def test_the_flags_are_keywords():
    circle = tacit.implicitize("(cos t, sin t)", method="walk", arithmetic="float", digits=40)
    assert circle == tacit.implicitize("(cos t, sin t)")
    assert str(tacit.implicitize("(t, 3 t^2)", modulus=7).equations) == "[x^2+2*y]"
    assert (
        str(tacit.groebner("x^2 - y, x*y - 1", [y, x], order="lex").equations) == "[x^3-1, y-x^2]"
    )
    assert tacit.groebner("x^2 - y, x*y - 1", order="dynamic").order.startswith("matrix:")
    assert len(tacit.fan("x - t^2, y - t^3").cones) == 6
    assert tacit.Knapsack([6, 9, 20]).solve(43) is None
    assert tacit.verify("(a t, t^2)", ["x^2 - a^2*y"], constants=[a])
    with pytest.raises(tacit.ArgumentError, match="auto, walk, direct"):
        tacit.implicitize("(t, t^2)", method="run")
    with pytest.raises(tacit.ArgumentError):
        tacit.fan("x - y", modulus=8)


def test_a_job_is_sharded_merged_verified_and_exported(tmp_path):
    model, files = ROOT / "patches/pillow.bpt", [tmp_path / "1", tmp_path / "2"]
    for k, file in enumerate(files):
        tacit.run_job(model, shard=f"{k + 1}/2", output=file)
    whole = tacit.run_job(model)
    assert tacit.merge(files) == whole and whole.succeeded == len(whole.records) == 2
    assert [bool(verdict) for verdict in tacit.verify_job(model, files[0]).values()] == [True]
    assert tacit.export(whole, "singular").count("\nideal ") == 2
    assert "x^{2} - y = 0" in tacit.export(tacit.implicitize("(t, t^2)"), "latex")


def test_a_large_job_keeps_its_records_in_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr(tacit.jobs, "_MOST_BYTES_IN_MEMORY", 1000)
    model = tacit.to_bpt(tacit.read(ROOT / "patches/teapot.bpt") * 4)
    file = tmp_path / "forms.jsonl"
    tracemalloc.start()
    job = tacit.run_job(model, form="matrix", entries=True, output=file)
    assert [record["index"] for record in job] == list(range(1, 129))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    text = file.read_text()
    assert len(text) > 2 * peak
    file.unlink()
    assert job.text == text and pickle.loads(pickle.dumps(job)) == job
    assert "patch128 " in tacit.export(job, "numpy", patches=[128])


def test_a_picture_shows_in_a_notebook():
    circle = tacit.render("(cos t, sin t)", size=(60, 40))
    assert circle._repr_png_().startswith(b"\x89PNG") and circle.pixels.shape == (40, 60, 3)
    pillow = tacit.render(tacit.read(ROOT / "patches/pillow.bpt"), size=(60, 40)).pixels
    assert (pillow[20, 30] != pillow[0, 0]).any()


def test_patches_and_pieces_show_what_they_hold():
    saddle = tacit.bezier([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]])
    assert saddle.control_points[1, 1].tolist() == [1, 1, 1] and saddle.origin is None
    assert saddle.point(Fraction(1, 3), Fraction(1, 2))[2] == Fraction(1, 6)
    assert tacit.read(tacit.to_bpt([saddle])) == [saddle]
    (piece,) = tacit.approximate(saddle, 1e-6)
    assert "paraboloid" in piece.shape.kind and piece.sides.band > 0
    assert tacit.read(SCREW)[0].origin.face == 1


@pytest.mark.filterwarnings("ignore")
def test_values_compare_copy_and_pickle():
    face = tacit.read(SCREW)[0]
    values = [
        face,
        *tacit.read("x(t) = a*2^t, y(t) = sqrt(2) cos(s + pi/2) where 2^t = cos s"),
        tacit.implicitize("(t, sqrt(2) t^2)"),
        tacit.approximate(face, 1e-3)[0],
        tacit.solid(ROOT / "patches/pillow.bpt", 1e-2),
        tacit.Knapsack([2, 3]),
    ]
    for value in values:
        assert pickle.loads(pickle.dumps(value)) == value == copy.deepcopy(value)
    assert len(set(values)) == len(values)


def test_a_query_takes_arrays_of_any_layout(tmp_path):
    part = tacit.solid(ROOT / "patches/pillow.bpt", 1e-3)
    (tmp_path / "points").write_text("z,x,y\n" + "0,0.5,0.5\n9,0.5,0.5\n" * 200)
    points = tacit.read_points(tmp_path / "points")
    for given in (points, np.asfortranarray(points), points.astype(">f4"), points.tolist()):
        assert part.contains(given).tolist() == [True, False] * 200
    assert part.raycast(points[1], [0, 0, -1]) == pytest.approx(8.75, abs=0.01)
    assert (part.sample(3).distances < 0).sum() == 1


def test_a_solid_tracks_rays_and_cuts_cells():
    part = tacit.solid(ROOT / "patches/pillow.bpt", 1e-3)
    assert (part.proved, part.unproved) == (1, [])
    through, past = part.segments([[0.5, 0.5, 2], [5, 5, 2]], [0, 0, -1])
    assert [through["from"][0], through["to"][0]] == pytest.approx([1.75, 2.25], abs=1e-3)
    assert len(past) == 0 == len(part.overlaps())
    assert part.step([0.5, 0.5, 0], [0, 0, 1], 1)["distance"] == pytest.approx(0.25, abs=1e-3)
    assert part.only([1]).closest([0.5, 0.5, 9])["point"][2] == pytest.approx(0.25, abs=1e-3)
    assert 8.75 / 2 <= part.safety([0.5, 0.5, 9]) <= 8.75
    box = [0, 0, -1, 1, 1, 1]
    assert part.fractions(box, (1, 1, 2)).ravel() == pytest.approx([1 / 9, 1 / 9], abs=1e-3)
    assert part.cut_cells(box, (1, 1, 2)).normals[0, 0, 0, 2] < -0.8
    assert part.sample(box=box, spacing=0.5).distances.shape == (3, 3, 5)


def test_info_measures_a_model_and_names_its_faces():
    found = tacit.info(SCREW, faces=True)
    (body,) = found.bodies
    assert (found.unit, body.faces, body.closed, found.skipped) == ("mm", 10, True, [])
    assert body.volume == pytest.approx(3788.27, rel=1e-5)  # by Open CASCADE
    assert sum(face.area for face in found.faces) == pytest.approx(body.area)
    assert str(found.faces[2].equation) == "100000*z-293633"
    assert tacit.read(SCREW)[0].names == (body.name, body.solid)
    pillow = ROOT / "patches/pillow.bpt"
    assert tacit.solid(pillow, 1e-2).bodies == tacit.info(pillow).bodies


def test_a_shape_of_cadquery_stands_for_a_file():
    cadquery = pytest.importorskip("cadquery")
    block = cadquery.Workplane().box(2, 3, 4).faces(">Z").hole(1)
    for shape in (block, block.val(), block.val().wrapped, cadquery.Assembly(block)):
        assert tacit.info(shape).bodies[0].volume == pytest.approx(24 - np.pi)
    assert tacit.solid(block).contains([[0, 0, 0], [0.8, 0, 0]]).tolist() == [False, True]
    assert 'type="z-plane" coeffs="0.2"' in tacit.export(tacit.solid(block), "openmc")


def test_patches_answer_points_and_rays():
    bowl = tacit.triangle(
        [[0, 0, 0], [0.5, 0, 0], [1, 0, 1], [0, 0.5, 0], [0.5, 0.5, 0], [0, 1, 1]]
    )
    hits = bowl.intersect([[2, 2, 1], [0.25, 0.5, 1]], [0, 0, -1])
    assert (hits["row"].tolist(), hits["point"].tolist()) == ([1], [[0.25, 0.5, 0.3125]])
    (place,) = bowl.locate(hits["point"], 1e-9)
    assert (place["u"], place["v"]) == pytest.approx((0.5, 0.5))
    # The slot of the screw's head is trimmed from the faces around it.
    along_slot = [-50, -0.8, 5], [1, 0, 0]
    assert len(tacit.prepare(SCREW).intersect(*along_slot)) == 0
    assert len(tacit.prepare(tacit.read(SCREW)).intersect(*along_slot)) > 0


@pytest.mark.parametrize("large", [2**53 + 1, 10**19 + 1, 10**30 + 1])
def test_each_number_of_a_list_keeps_its_own_digits(large):
    curve = tacit.bezier([[0, 0.5], [large, np.float32(0.1)]], weights=[1.5, large])
    assert curve.control_points[:, 0, :2].tolist() == [[0, 0.5], [large, Fraction(1, 10)]]
    assert curve.weights[:, 0].tolist() == [1.5, large]


def test_nets_come_as_lists_splines_and_plane_curves():
    (arc,) = tacit.nurbs([[1, 0], [1, 1], [0, 1]], [0, 0, 0, 1, 1, 1], [1, 1, 2])
    assert str(tacit.implicitize(pickle.loads(pickle.dumps(arc))).equations[0]) == "x^2+y^2-1"
    saddle = [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]]
    assert str(tacit.implicitize(saddle).equations[0]) == "x*y-z"
    with pytest.raises(tacit.ArgumentError):
        tacit.nurbs(saddle, [0, 0, 1, 1])


def test_an_equation_keeps_its_sign_at_any_size():
    f = tacit.Polynomial({(2, 0): 10**400, (0, 1): -(10**400) - 1}, "xy")
    assert f([1, 2, np.nan], 1)[:2].tolist() == [-1, np.inf]
    assert f.gradient(1, 1, scaled=True) / f(2, 1, scaled=True) == pytest.approx([2 / 3, -1 / 3])


def test_a_result_can_be_timed_left_in_floats_and_checked():
    text = "x = (1 - t^2)/(1 + t^2), y = 4t/(1 + t^2)"
    result = tacit.implicitize(text, arithmetic="float", digits=30, rationalize=False, stats=True)
    assert (result.status, result.equations, result.stats["digits"]) == ("approximate", [], 30)
    assert result.coefficients == pytest.approx({(2, 0): 1, (0, 2): Decimal("0.25"), (0, 0): -1})
    script = tacit.export(tacit.implicitize(text), "python", check=text)
    printed = subprocess.check_output([sys.executable, "-I", "-S", "-"], input=script, text=True)
    assert printed == "patch 1: verified: hypersurface\n"
