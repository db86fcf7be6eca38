"""The audit's costs against kriging done the long way."""

import numpy as np
import pytest

import audit_trials as trials
from solarsmooth.core import CloudMotion
from solarsmooth.core.auditing import evidence
from solarsmooth.core.auditing.evidence import Clouds, Evidence
from solarsmooth.core.auditing.spectra import Spectra

SENSORS = trials.plant(1, 2)
XY, ALL = SENSORS.to_numpy(), np.arange(len(SENSORS))
CLOUDS = Clouds(CloudMotion(8, 60), 0.6, 3.0)


def spectra_of(absent=(), **options):
    present = ~np.isin(ALL, absent)
    return Spectra.of(trials.hour(SENSORS, 8, 60, **options).to_numpy().T[present], present, 10)


def plain_cost(spectra, signal, position, others):
    """Of a signal at a position, predicted from the channels at the positions `others`."""
    along, across = (XY @ CLOUDS.motion.axes).T / CLOUDS.motion.speed
    apart = np.hypot(CLOUDS.a * (along[:, None] - along), CLOUDS.b * (across[:, None] - across))
    total = 0
    for band in spectra.bands:
        frequencies = spectra.frequencies[band]
        coherence = np.exp(-apart * frequencies.mean())
        known = coherence[np.ix_(others, others)] + evidence.NOISE * np.eye(len(others))
        weights = np.linalg.solve(known, coherence[others, position])
        delayed = spectra.values[others, band] * np.exp(
            -2j * np.pi * np.outer(along[position] - along[others], frequencies)
        )
        total += len(frequencies) * np.log(np.mean(np.abs(signal[band] - weights @ delayed) ** 2) + evidence._FLOOR)
    return total / evidence._TEMPERATURE


@pytest.mark.parametrize(("channel", "position"), [(0, 1), (5, 14), (9, 3)])
def test_costs_are_those_of_kriging_without_the_channels_at_stake(channel, position):
    spectra = spectra_of(absent=[3])
    found, signal = Evidence(spectra, XY, CLOUDS), spectra.values[channel]
    staying = plain_cost(spectra, signal, channel, np.setdiff1d(ALL, [channel, 3]))
    assert found.cost(ALL)[channel] == pytest.approx(staying, abs=0.05)
    others = np.setdiff1d(ALL, [channel, position, 3])
    moving = plain_cost(spectra, signal, position, others) - plain_cost(spectra, signal, channel, others)
    assert found.moves(ALL)[channel, position] == pytest.approx(moving, abs=0.05)


def test_the_size_of_the_errors_of_timing_is_measured():
    exact, skewed = (Evidence(spectra_of(skew=skew), XY, CLOUDS).timed(ALL, 0.9).clouds.skew for skew in (0, 2))
    assert exact < 0.7
    assert skewed == pytest.approx(2, rel=0.35)
