"""What the inverters, and not the clouds, did to a plant's output: clipping and outages."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ...models.inverse import outages
from ...series.timeline import duration
from ...study.channels import Kind
from ...study.network import Network

_TOP = 99.9  # the percentile that stands for the highest output, so that a lone spike does not
_OVERLOAD = 1.02  # an output that passes the AC capacity by more is not held by it
_MEGAWATTS = {"w": 1e-6, "kw": 1e-3, "mw": 1.0, "gw": 1e3}
_WELL_UP = 0.25  # of full sun; below it, inverters may not have started yet


def clipping_limit(network: Network, channel: str, megawatts: float | None) -> float | None:
    """The AC capacity in the channel's unit, if that is a unit of power and the channel keeps within the capacity."""
    unit = network.unit(channel).lower().removesuffix("ac").rstrip(" _")
    if not megawatts or unit not in _MEGAWATTS or network.kind(channel) is not Kind.OTHER:
        return None
    capacity = megawatts / _MEGAWATTS[unit]
    return capacity if np.nanpercentile(network.values(channel), _TOP) <= _OVERLOAD * capacity else None


def clipping_warnings(
    network: Network, channel: str, limit: float | None, points: Iterable[np.ndarray]
) -> Iterator[str]:
    """Says where the inverters were taken to clip, or that the `points`' indices may pass an unknown limit."""
    if limit is not None:
        yield (
            f"The inverters were taken to clip at the AC capacity of {limit:,.6g} {network.unit(channel)}, so a point "
            "is a part of the plant with inverters of its own. The light there may be brighter, and ramp harder."
        )
    elif network.kind(channel) is Kind.OTHER and not network.to_watts(channel):
        clear = network.clear(channel).values
        highest = max(np.fmax.reduce(index * clear) for index in points) / np.nanmax(network.values(channel))
        if highest > _OVERLOAD:
            yield (
                f"A point reaches {100 * (highest - 1):.0f} % above the highest value of channel {channel}, as no "
                "limit of the inverters is known. If they clip, give the series as AC power with its unit, as in "
                "'P [kW]', and a total capacity that it keeps within."
            )


def outage_warnings(network: Network, channel: str, index: np.ndarray) -> Iterator[str]:
    """Says for how long the plant, of this clear-sky index, was taken to be off."""
    clear = network.clear(channel)
    if off := np.count_nonzero(outages(index) & (clear.values > _WELL_UP * clear.full_sun)):
        yield (
            f"Channel {channel} is at or near 0 in daylight for {duration(off * network.step)}. That was taken as an "
            "outage and not as a cloud, so every point follows the plant there."
        )
