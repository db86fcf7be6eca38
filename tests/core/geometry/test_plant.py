import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist
from shapely import affinity
from shapely.geometry import LineString, MultiPolygon, Point, Polygon, box

from solarsmooth.core import CloudMotion, InputError, Plant
from solarsmooth.core.models.predict import spread_out

HOLED = MultiPolygon(
    [box(0, 0, 400, 300).difference(Point(150, 150).buffer(80)), Polygon([(600, 0), (900, 50), (700, 400)])]
)


@given(st.one_of(st.floats(0, 360), st.sampled_from([0, 90, 180, 270])))
def test_profile_is_the_chord_length(toward):
    axes = CloudMotion(10, toward).axes
    profile = Plant.from_polygons([HOLED]).profile(axes)
    for piece in np.argsort(np.diff(profile.knots))[-8:]:
        x = 0.7 * profile.knots[piece] + 0.3 * profile.knots[piece + 1]
        chord = HOLED.intersection(LineString(np.array([[x, -2000], [x, 2000]]) @ axes.T)).length
        assert (0.7 * profile.opening[piece] + 0.3 * profile.closing[piece]) * HOLED.area == pytest.approx(
            chord, abs=1e-3
        )


def test_capacity_outweighs_area():
    blocks = [box(0, 0, 100, 100), box(1000, 0, 1300, 100)]
    assert Plant.from_polygons(blocks).centre == pytest.approx([875, 50])
    plant = Plant.from_polygons(blocks, [3, 1])
    along, weights = plant.along(CloudMotion(10, 90).axes, 5)
    assert weights[along < 500].sum() == pytest.approx(0.75)
    assert plant.patches.weight @ plant.patches.xy == pytest.approx([325, 50])


def test_patches_keep_slivers_and_spread():
    sliver = affinity.rotate(box(0, 0, 3000, 0.5), 20, origin=(0, 0))
    patches = Plant.from_polygons([sliver, box(5000, 0, 6000, 1000)], [1, 1]).patches
    own = patches.xy[:, 0] < 4000
    assert patches.weight[own].sum() == pytest.approx(0.5)
    assert np.hypot(*patches.xy[own].T).std() == pytest.approx(3000 / np.sqrt(12), rel=0.02)


@pytest.mark.parametrize("layout", ["even", "clusters", "one outlier", "coincident"])
def test_pair_distribution_of_large_plants_matches_the_double_sum(layout):
    rng = np.random.default_rng(1)
    xy = rng.uniform(0, 1000, (3000, 2))
    if layout == "clusters":
        xy = xy / 5 + rng.uniform(0, 1e5, (6, 2)).repeat(500, axis=0)
    elif layout == "one outlier":
        xy[0] = 3e5
    elif layout == "coincident":
        xy = xy.round(-2)
    plant = Plant.from_points(xy, rng.uniform(1, 3, len(xy)))
    distance, share = plant.distances
    for length in (3, 30, 300, 3e4):
        exact = plant.weights @ np.exp(-cdist(xy, xy) / length) @ plant.weights
        assert np.exp(-distance / length) @ share == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Plant.from_points([]), "one or more rows"),
        (lambda: Plant.from_points([[0, np.nan]]), "no finite position"),
        (lambda: Plant.from_points([[0, 0], [1, 1]], [1, -1]), "item 1 .* negative"),
        (lambda: Plant.from_points([[0, 0]], [1, 2]), "2 capacities"),
        (lambda: Plant.from_points([[0, 0]], [0]), "Every capacity is 0"),
        (lambda: Plant.from_polygons([Point(0, 0)]), "not a polygon"),
        (lambda: CloudMotion(0, 10), "above 0"),
        (lambda: CloudMotion(5, np.nan), "bearing"),
    ],
)
def test_bad_geometry_is_named(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_a_bow_tie_is_repaired_with_a_warning():
    with pytest.warns(UserWarning, match="repaired"):
        assert Plant.from_polygons([Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])]).area == pytest.approx(2)


def test_rounding_in_the_corners_changes_neither_the_patches_nor_the_spread_out_ones():
    """Libraries and platforms differ in the last digits of a projected outline."""
    rng = np.random.default_rng(0)
    corners = np.array([(0, 0), (730, 0), (730, 410), (0, 410)])
    first, *others = (Plant.from_polygons([Polygon(corners + rng.normal(0, 1e-9, (4, 2)))]).patches for _ in range(6))
    for patches in others:
        assert patches.xy == pytest.approx(first.xy, abs=1e-6)
        assert spread_out(patches.xy, 50) == spread_out(first.xy, 50)
