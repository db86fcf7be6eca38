from itertools import combinations

import numpy as np
from shapely.geometry import Point, box
from shapely.ops import unary_union

from solarsmooth.core.compat import contains
from solarsmooth.core.geometry.outline import Outline
from solarsmooth.core.siting.exchange import best_subset
from solarsmooth.core.siting.ground import Cells


def test_cells_are_inside_as_shapely_has_them():
    polygons = [Point(0, 0).buffer(90).difference(box(-20, -30, 40, 10)), box(50, 50, 400, 120)]
    cells = Cells.covering(np.array([-101.3, -95.2]), np.array([160, 110]), 3.7)
    assert np.array_equal(
        cells.inside(Outline.of(polygons)).ravel(),
        contains(unary_union(polygons), cells.centres().reshape(-1, 2)),
    )


def test_the_best_subset_is_that_of_trying_all():
    rng = np.random.default_rng(0)
    covariance, pull = np.cov(rng.standard_normal((14, 9))), rng.standard_normal(14) / 3
    exact = min(map(list, combinations(range(14), 4)), key=lambda s: covariance[np.ix_(s, s)].sum() + 2 * pull[s].sum())
    assert best_subset(covariance, 4, pull).tolist() == exact
