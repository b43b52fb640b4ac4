"""The offsets of points from open models."""

import numpy as np
import pytest

import tacit

SQUARES = [[[[x, 0, 0], [x, 1, 0]], [[x + 1, 0, 0], [x + 1, 1, 0]]] for x in (0, 2, 40)]


def test_offsets_are_signed_and_are_summed_up_for_each_face():
    sheets = tacit.prepare([tacit.bezier(square) for square in SQUARES])
    points = [[0.25, 0.5, 3], [0.5, 0.5, -4], [2.5, 4, 4]]
    found = sheets.nearest(points)
    assert found["index"].tolist() == [1, 1, 2]
    assert found["offset"] == pytest.approx([3, -4, 5])
    assert found["point"][2] == pytest.approx([2.5, 1, 0])
    assert (found["u"][0], *found["normal"][0]) == pytest.approx((0.25, 0, 0, 1))
    first, second, third = sheets.nearest(points, by_face=True)
    assert first.tolist() == pytest.approx((1, 2, -4, 3, -0.5, 12.5**0.5))
    assert (second["count"], third["count"]) == (1, 0) and np.isnan(third["mean"])
    assert len(sheets.nearest(np.empty((0, 3)))) == 0
    with pytest.raises(tacit.ArgumentError):
        sheets.nearest([[0, 0, np.nan]])
