"""How well each channel's signal fits at each position, by one window's clouds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import fft
from scipy.linalg import lapack

from ..motion.pairs import taper
from ..motion.vector import CloudMotion

_HIGHEST_FREQUENCY = 0.4
_MOST_FREQUENCIES = 900
_BANDS = 8
_ABSENT = 1e4
_FLOOR = 1e-3


@dataclass(frozen=True, eq=False)
class Spectra:
    values: np.ndarray
    frequencies: np.ndarray
    bands: list[slice]
    present: np.ndarray

    @classmethod
    def of(cls, index: np.ndarray, present: np.ndarray, step: float) -> Spectra:
        ramps = np.diff(index)
        samples = ramps.shape[1]
        count = min(int(_HIGHEST_FREQUENCY * samples), _MOST_FREQUENCIES)
        found = fft.rfft(ramps * taper(samples))[:, 2 : count + 2]
        found /= np.sqrt(np.mean(np.abs(found) ** 2, axis=0)) + 1e-30
        found /= np.sqrt(np.mean(np.abs(found) ** 2, axis=1, keepdims=True)) + 1e-30
        values = np.zeros((len(present), found.shape[1]), np.complex64)
        values[present] = found
        edges = np.unique(np.rint(np.linspace(0, 1, _BANDS + 1) ** 1.5 * found.shape[1]).astype(int))
        bands = [slice(*pair) for pair in zip(edges, edges[1:])]
        return cls(values, (np.arange(found.shape[1]) + 2) / (samples * step), bands, present)


class Evidence:
    def __init__(self, spectra: Spectra, xy: np.ndarray, motion: CloudMotion, a: float, b: float) -> None:
        self.spectra, self.motion = spectra, motion
        along, across = (xy @ motion.axes).T / motion.speed
        apart = np.hypot(a * (along[:, None] - along), b * (across[:, None] - across))
        self.coherence = [np.exp(-np.minimum(apart * spectra.frequencies[band].mean(), 20)) for band in spectra.bands]
        self.advance = np.exp(2j * np.pi * np.outer(along, spectra.frequencies)).astype(np.complex64)

    def costs(self, occupant: np.ndarray, noise: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        present = self.spectra.present[occupant]
        noise = np.where(present, noise[occupant], _ABSENT)
        total, misfit = np.zeros((len(occupant),) * 2, np.float32), np.zeros(len(occupant))
        for band, coherence in zip(self.spectra.bands, self.coherence):
            z, advance = self.spectra.values[occupant, band], self.advance[:, band]
            count = z.shape[1]
            factor = lapack.dpotri(lapack.dpotrf(coherence + np.diag(noise))[0])[0]
            precision = factor + np.triu(factor, 1).T
            w = (precision / np.diag(precision)[:, None]).astype(np.float32)
            y = z * advance
            u = (w @ y.view(np.float32)).view(np.complex64)
            np.fill_diagonal(w, 0)
            scale = 1 / (1 - w * w.T)
            uu, zz, uz = _dot(u, u), _dot(z, z), _dot(u * advance.conj(), z)
            own, power = np.diag(uu), np.diag(zz)
            stay = (own[:, None] - 2 * w * uu + w * w * own) * scale**2
            cross = uz - np.diag(uz)[:, None] - w * (_dot(advance, z.conj() * u) - _dot(y, u))
            move = power[:, None] + power - 2 * zz + stay + 2 * cross * scale
            floor = _FLOOR * count
            total += count * np.log((np.maximum(move.T, 0) + floor) / (stay + floor))
            misfit += count * np.log((own + floor) / (power + floor))
        total[~present], misfit[~present] = 0, np.nan
        np.fill_diagonal(total, 0)
        return total, np.exp(misfit / len(self.spectra.frequencies))


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(first).view(np.float32) @ np.ascontiguousarray(second).view(np.float32).T
