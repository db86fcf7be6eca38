import json

import numpy as np
import pytest
from shapely import validation
from shapely.geometry import MultiPolygon, Polygon, box, shape

from solarsmooth.core.geometry import shapes

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]
needs_make_valid = pytest.mark.skipif(not hasattr(validation, "make_valid"), reason="shapely 1.7 has no make_valid")


@pytest.mark.parametrize(
    ("polygon", "area"),
    [
        pytest.param(Polygon([(0, 0), (4, 4), (4, 0), (0, 4)]), 8, id="bow-tie"),
        pytest.param(Polygon([(0, 0), (4, 0), (9, 0), (4, 0), (4, 4), (0, 4)]), 16, id="spike"),
        pytest.param(Polygon(SQUARE * 2), 16, id="traced twice"),
        pytest.param(Polygon([*SQUARE, (0, 0), (1, 2), (2, 1)]), 14.5, id="hole drawn by the outline"),
        pytest.param(Polygon(SQUARE, [[(1, 1), (3, 3), (3, 1), (1, 3)]]), 14, id="bow-tie as a hole"),
        pytest.param(Polygon(SQUARE, [[(5, 0), (6, 0), (6, 1), (5, 1)]]), 17, id="hole outside"),
        pytest.param(Polygon(SQUARE, [[(1, 1)] * 4]), 16, id="hole of one point"),
        pytest.param(MultiPolygon([box(0, 0, 4, 4), box(4, 0, 6, 4)]), 24, id="parts that share an edge"),
        pytest.param(MultiPolygon([box(0, 0, 6, 6), box(1, 1, 5, 5), box(2, 2, 3, 3)]), 21, id="island in a hole"),
        pytest.param(Polygon([(0, 0), (1, 1), (2, 2)]), 0, id="flat"),
        pytest.param(Polygon([(1, 1)] * 4), 0, id="one point"),
    ],
)
def test_repair_keeps_all_the_area(polygon, area):
    assert not polygon.is_valid
    mended = shapes.repaired(polygon)
    assert mended.is_valid
    assert mended.area == pytest.approx(area)


def assert_repaired_as_by_make_valid(polygons):
    for polygon in polygons:
        expected = shapes.polygonal(validation.make_valid(polygon))
        assert shapes.repaired(polygon).symmetric_difference(expected).area <= 1e-9 * expected.area


@needs_make_valid
def test_scribbles_are_repaired_as_by_make_valid():
    rng = np.random.default_rng(0)
    assert_repaired_as_by_make_valid(Polygon(rng.random((8, 2)), [rng.random((4, 2))]) for _ in range(50))
    # On a lattice, edges also touch and run along each other.
    assert_repaired_as_by_make_valid(Polygon(rng.integers(0, 5, (8, 2))) for _ in range(50))


@needs_make_valid
def test_real_footprints_are_repaired_as_by_make_valid(data):
    features = json.loads((data / "footprints/india_solar_farms.geojson").read_text())["features"]
    invalid = [polygon for polygon in (shape(each["geometry"]) for each in features) if not polygon.is_valid]
    assert len(invalid) == 78
    assert_repaired_as_by_make_valid(invalid)
