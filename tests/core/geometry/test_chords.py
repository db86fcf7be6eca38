import numpy as np
import pytest
from scipy.special import erf
from shapely.affinity import rotate
from shapely.geometry import box

from solarsmooth.core.geometry.chords import cluster_means
from solarsmooth.core.geometry.outline import Outline


def gaussian_mean(length, scale):
    """The mean of exp(−(x₁ − x₂)²/scale²) over two places on a line of this length."""
    ratio = length / scale
    return (np.sqrt(np.pi) * ratio * erf(ratio) + np.expm1(-(ratio**2))) / ratio**2


@pytest.mark.parametrize("scale", [3, 100, 1e4])
@pytest.mark.parametrize(("length", "width"), [(1000, 1000), (2000, 20), (10, 6)])
def test_a_rectangle_matches_the_closed_form(length, width, scale):
    outline = Outline.of([rotate(box(0, 0, length, width), 33)])
    laws = [lambda apart: np.exp(-(apart**2).sum(axis=-1) / scale**2)]
    expected = gaussian_mean(length, scale) * gaussian_mean(width, scale)
    assert cluster_means(outline, np.ones(1), np.zeros(1, int), laws)[0, 0] == pytest.approx(expected, rel=0.01)
