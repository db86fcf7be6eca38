"""The tools, declared for every front end. Their work is done in `jobs`."""

from .motion import CLOUD_MOTION, CORRELATION, SIMULATE_CLOUDS, WEATHER_MOTION
from .siting import OPTIMIZE_LAYOUT, PLACE_SENSORS, RAMP_COMPLIANCE, RANK_SITES, SITING_MAP
from .smooth import COMPARE, DISAGGREGATE, FLEET, SMOOTH

TOOLS = {
    tool.name: tool
    for tool in (
        SMOOTH,
        DISAGGREGATE,
        COMPARE,
        FLEET,
        CLOUD_MOTION,
        WEATHER_MOTION,
        CORRELATION,
        SIMULATE_CLOUDS,
        RAMP_COMPLIANCE,
        RANK_SITES,
        SITING_MAP,
        OPTIMIZE_LAYOUT,
        PLACE_SENSORS,
    )
}
