"""Estimates the cloud motion from a network of sensors."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...errors import listing
from ...motion.estimate import Estimate, interval_text
from ...motion.schedule import typical
from ...motion.screening import GOOD
from ...motion.vector import CloudMotion
from ...progress import Progress
from ...study.clouds import estimate_table
from ...study.fitting import as_measured
from ...study.loading import load_network
from ...study.network import Network
from .declaration import CloudMotionInputs


@dataclass(frozen=True, eq=False)
class Motions:
    """The cloud motion in each window of time: a row of the motion `table`, and the estimate behind it."""

    network: Network
    method: str
    table: pd.DataFrame
    estimates: list[Estimate]

    @property
    def reliable(self) -> pd.DataFrame:
        """The rows of the windows that can be trusted."""
        return self.table[self.table["reliable"]]

    @property
    def usual(self) -> CloudMotion | None:
        """The typical motion of the reliable windows, if there are any."""
        return typical(self.reliable) if len(self.reliable) else None

    @property
    def figures(self) -> dict[str, float]:
        """The key numbers.

        `speed_m_s` and `toward_degrees`, clockwise from true north, are the typical motion of the `reliable_windows`
        among all `windows`. Both are NaN if no window is reliable.
        """
        usual = self.usual
        return {
            "speed_m_s": float(usual.speed) if usual else np.nan,
            "toward_degrees": float(usual.toward) if usual else np.nan,
            "windows": len(self.table),
            "reliable_windows": len(self.reliable),
        }

    @property
    def headline(self) -> str:
        if self.usual is None:
            return f"The cloud motion is unreliable. {self.table['reason'].mode()[0]}"
        if len(self.table) == 1:
            return f"Clouds move at {self.usual}. {self.estimates[0].reason}"
        interval = interval_text(*self.reliable[["speed_error", "toward_error"]].median())
        return (
            f"Clouds typically move at {self.usual}; {len(self.reliable):,} of {len(self.table):,} windows are "
            f"reliable. The median 90 % interval of those is {interval}."
        )

    @cached_property
    def quality(self) -> pd.DataFrame:
        """Each sensor's most usual flag, over the windows in which the sensors could be compared."""
        judged = [found for found in self.estimates if np.isfinite(found.correlation).any()] or self.estimates
        flags = pd.DataFrame([found.flags for found in judged])
        return pd.DataFrame(
            {
                "channel": self.network.channels,
                "quality": [Counter(column).most_common(1)[0][0] for column in flags.to_numpy().T],
                "used": (flags == GOOD).mean(),
                "correlation": pd.DataFrame([found.correlation for found in judged]).mean(),
            }
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        poor = self.quality[self.quality["quality"] != GOOD]
        left_out = [
            f"Sensors left out as {flag}: {listing(rows['channel'])}." for flag, rows in poor.groupby("quality")
        ]
        return (*self.network.assumptions(self.network.channels[0]), *left_out)


def run(inputs: CloudMotionInputs, progress: Progress) -> Motions:
    """Loads the sensors' series and estimates the motion window by window."""
    network = as_measured(load_network(inputs, None, progress.part(0, 0.3)))
    table, estimates = estimate_table(inputs, network, progress.part(0.3, 1))
    return Motions(network, inputs.method, table, estimates)
