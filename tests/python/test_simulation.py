"""What a simulation takes from a solid: its export, its grids and its wetted surface."""

import _thread
import pickle
import signal
import threading
import time
from pathlib import Path

import pytest

import tacit

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def vessel():
    return tacit.solid(ROOT / "examples/vessel.step.gz", 5)


def test_openmc_needs_a_unit_which_a_solid_keeps():
    pillow = ROOT / "patches/pillow.bpt"
    bare = tacit.solid(pillow, 1e-2)
    with pytest.raises(tacit.ArgumentError, match="names no unit"):
        tacit.export(bare, "openmc")
    metres = pickle.loads(pickle.dumps(tacit.solid(pillow, 1e-2, unit="m")))
    assert (metres.unit, bare.unit) == ("m", "")
    assert tacit.export(metres, "openmc") == tacit.export(bare, "openmc", unit="m")
    with pytest.raises(tacit.ArgumentError, match="the model is in m"):
        tacit.export(metres, "openmc", unit="mm")


def test_the_contacts_between_the_layers_of_a_vessel_are_dry(vessel):
    # The first wall, the blanket and the vessel lie from 1300 to 1450 mm along this line.
    points = [[-1320, 0, 0], [-1420, 0, 0], [-1500, 0, 0]]
    assert vessel.distance(points) == pytest.approx([0, 0, 50], abs=5)
    assert vessel.distance(points, wetted=True) == pytest.approx([-20, -30, 50], abs=5)
    grid = vessel.sample(2, box=[[-1420, 0, 0], [-1320, 1, 1]], wetted=True)
    assert grid.distances[:, 0, 0] == pytest.approx([-30, -20], abs=5)


@pytest.mark.parametrize(
    "call",
    [
        lambda part, **limit: tacit.export(part, "openmc", **limit),
        lambda part, **limit: part.fractions(part.box, 200, **limit),
        lambda part, **limit: part.sample(400, wetted=True, **limit),
        lambda part, **limit: tacit.render(part, size=(4000, 4000), **limit),
    ],
)
def test_long_calls_on_a_solid_end_on_time_and_on_an_interrupt(vessel, call):
    with pytest.raises(tacit.Timeout):
        call(vessel, timeout=0.01)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.02, _thread.interrupt_main).start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        call(vessel)
    assert time.monotonic() - start < 5
