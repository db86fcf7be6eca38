"""Maps the ramps of the existing plants together with a new one, for every place of the new one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...progress import Progress
from ...series.timeline import duration
from ...siting.conditions import Blend
from ...siting.gains import Gains, gain_of
from ...siting.ground import Cells
from ...siting.new_plant import buildable_share, combined_variance, square_plant_pairs
from ...study.advice import Advice
from ...study.prospect import Prospect, load_prospect
from .declaration import SitingMapInputs

_FITS = 0.999  # the share on buildable land from which a plant counts as fitting
_ROUNDING = 1e-6  # shares that differ by less than this are the same
_SAMPLED_PLACES = 2000  # that stand for an average place


@dataclass(frozen=True, eq=False)
class SitingMap:
    """Three maps over `cells`, for a square plant centred on each cell. All are NaN off the buildable land.

    `sigma` is the standard deviation of the combined ramps, in % of clear-sky output. `room` is the share of the new
    plant that lies on buildable land. `mean_gain` is the gain in % over an average place, across winds and intervals.
    Of the cells where the plant fits, `best_cell` has the least `sigma`, and `recommended_cell` holds up best.
    """

    prospect: Prospect
    cells: Cells
    sigma: np.ndarray
    room: np.ndarray
    mean_gain: np.ndarray
    best_cell: tuple[int, ...]
    recommended_cell: tuple[int, ...]
    advice: Advice

    @property
    def fitting(self) -> np.ndarray:
        """`sigma` where the plant fits, or comes nearest to fitting, and NaN elsewhere."""
        return np.where(_fits(self.room), self.sigma, np.nan)

    @property
    def best(self) -> np.ndarray:
        """The centre, in the frame's metres, of the fitting cell with the smallest ramps."""
        return self.cells.centre_of(self.best_cell)

    @property
    def recommended(self) -> np.ndarray:
        """The centre of the recommended cell, in the frame's metres."""
        return self.cells.centre_of(self.recommended_cell)

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers, as the standard deviation of ramps over `interval_s` seconds in % of clear-sky output.

        `sigma_percent` is for all plants together with the new one at its best place, and `worst_sigma_percent` with it
        at its worst. `point_sigma_percent` is for one point. `buildable_share` is how much of the new plant lies on
        buildable land at those places. `recommended_sigma_percent` is with it at the recommended place, and the
        rest are those of `Advice.figures`.
        """
        return {
            "interval_s": float(self.prospect.interval),
            "sigma_percent": float(np.nanmin(self.fitting)),
            "worst_sigma_percent": float(np.nanmax(self.fitting)),
            "point_sigma_percent": float(self.prospect.sigma(1.0)),
            "buildable_share": min(float(np.nanmax(self.room)), 1.0),  # rounding can leave it just over 1
            "recommended_sigma_percent": float(self.sigma[self.recommended_cell]),
            **self.advice.figures,
        }

    @property
    def headline(self) -> str:
        ramps, least = f"σ of {duration(self.prospect.interval)} ramps", np.nanmin(self.fitting)
        if self.prospect.existing is None:
            answer = f"Without existing plants every place is alike: the {ramps} is {least:.2f} % of clear-sky output."
        else:
            east, north = self.recommended - self.prospect.existing.plant.centre
            bearing = np.degrees(np.arctan2(east, north)) % 360
            where = f"{np.hypot(east, north):,.0f} m toward {bearing:.0f}° from their centre"
            answer = (
                f"Together with the existing plants, the {ramps} is {least:.2f} % of clear-sky output at the best "
                f"place and {np.nanmax(self.fitting):.2f} % at the worst. "
            ) + self.advice.recommendation(where, self.sigma[self.recommended_cell], least)
        corners = self.prospect.side / 2 * np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)])
        return self.prospect.qualified(answer, self.recommended + corners, self.best + corners)

    @property
    def warnings(self) -> tuple[str, ...]:
        most = np.nanmax(self.room)
        notes = [*self.prospect.warnings, *self.advice.warnings]
        if most < _FITS:
            notes.append(f"The new plant fits nowhere as one square; at most {100 * most:.0f} % of it does.")
        return tuple(notes)


def run(inputs: SitingMapInputs, progress: Progress) -> SitingMap:
    """Lays cells over the land, and tries a square plant on each of them."""
    prospect = load_prospect(inputs, progress.part(0, 0.5))
    low, high = prospect.ground.bounds
    cells = Cells.covering(low, high, (high - low).max() / inputs.cells)
    free = prospect.ground.buildable(cells)
    if not free.any():
        raise InputError(
            "No cell is buildable: the exclusions cover the land, or its parts are smaller than a cell.", "land"
        )
    side, existing, conditions = prospect.side, prospect.existing_plant, prospect.conditions
    sigma = np.where(
        free, prospect.sigma(combined_variance(prospect.climate, cells, side, existing, prospect.share)), np.nan
    )
    room = np.where(free, buildable_share(free, cells, side), np.nan)
    fits = _fits(room)

    def variances(*chosen: tuple[int, ...]) -> np.ndarray:
        """Under each condition, as the mean over these cells."""
        return conditions.variances(square_plant_pairs(cells.centre_of(chosen), side, existing, prospect.share))

    def lowest(values: np.ndarray) -> tuple[int, ...]:
        return tuple(map(int, np.unravel_index(np.where(fits, values, np.inf).argmin(), cells.shape)))

    progress(0.7)
    average = variances(*_spread_over(fits))
    relative = combined_variance(Blend(conditions, average), cells, side, existing, prospect.share)
    best_cell, steady_cell = lowest(sigma), lowest(relative)
    best, steady = (Gains(conditions, variances(cell), average) for cell in (best_cell, steady_cell))
    if best.holds_up_beside(steady):
        steady_cell, steady = best_cell, best
    advice = Advice(prospect, "place", "an average place", best, steady)
    return SitingMap(
        prospect, cells, sigma, room, np.where(free, gain_of(relative), np.nan), best_cell, steady_cell, advice
    )


def _fits(room: np.ndarray) -> np.ndarray:
    """Where the plant fits, or comes nearest to fitting."""
    return room >= np.nanmax(room) - _ROUNDING


def _spread_over(fits: np.ndarray) -> list[tuple[int, ...]]:
    """A sample of these cells: one at random from each equal run of them, since a fixed stride can fall in line."""
    runs = np.array_split(np.flatnonzero(fits), min(_SAMPLED_PLACES, int(fits.sum())))
    rng = np.random.default_rng(0)
    return list(zip(*np.unravel_index([run[rng.integers(len(run))] for run in runs], fits.shape)))
