import _thread
import doctest
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import sympy
import tacit

ROOT = Path(__file__).resolve().parents[2]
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
