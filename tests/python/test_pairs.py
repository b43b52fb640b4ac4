import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import tacit

PATCHES = Path(__file__).resolve().parents[2] / "patches"
REVIEW = PATCHES / "review.step"


def count_of(picture, colour):
    return (picture.pixels == colour).all(-1).sum()


def test_a_model_and_its_solid_have_the_clearances_of_its_drawing():
    for source in (REVIEW, tacit.solid(REVIEW)):
        found = pickle.loads(pickle.dumps(tacit.clearance(source, within=5)))
        clash, gap, contact = found.pairs
        assert [pair.relation for pair in found.pairs] == ["clash", "apart", "touch"]
        assert gap.bodies == (1, 3) and gap.distance[0] <= 3.25 <= gap.distance[1]
        assert math.dist(*gap.points) == pytest.approx(3.25, abs=2 * found.tolerance)
        assert contact.point is None and found.names[2].endswith("ball")
        (overlap,) = tacit.overlaps(source)
        assert (overlap["point"] == clash.point).all() and overlap["depth"] == clash.depth
        assert tacit.clearance(source, bodies=[1, 3], at_least=3.2).passes
        assert not tacit.clearance(source, bodies=[1, 3], at_least=3.3).passes
    for marks in (found, clash, tacit.overlaps(source), [overlap, gap]):
        assert count_of(tacit.render(source, marks=marks, size=(80, 60)), (230, 0, 0)) > 50
    with pytest.raises(tacit.ArgumentError, match="negative"):
        tacit.clearance(source, within=math.nan)


def test_a_bowl_meets_a_plane_in_a_circle_that_is_saved_and_drawn(tmp_path):
    bowl = [[[i - 1, j - 1, (-1) ** i + (-1) ** j] for j in range(3)] for i in range(3)]
    plane = [[[x, y, 0.25] for y in (-2, 2)] for x in (-2, 2)]
    patches = [tacit.bezier(bowl), tacit.bezier(plane)]
    found = tacit.meet(patches, 1e-4)
    (loop,) = found.parts
    assert (loop.patches, loop.kind) == ((1, 2), "loop")
    assert np.allclose(np.hypot(*loop.points[:, :2].T), 0.5, 0, 1e-4)
    assert not tacit.meet(patches, 1e-4, self=True).parts

    found.save(records := tmp_path / "loop.jsonl")
    assert json.loads(records.read_text())["points"] == loop.points.tolist()
    from_above = tacit.render(patches, marks=found, size=(80, 60), view=(0, 89))
    assert from_above == tacit.render(patches, marks=records, size=(80, 60), view=(0, 89))
    assert count_of(from_above, (0, 0, 0)) > 10
    with pytest.raises(tacit.ArgumentError, match="marks come from"):
        tacit.render(patches, marks=3)
