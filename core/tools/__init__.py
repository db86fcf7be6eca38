"""The tools, declared for every front end. Their work is done in `jobs`."""

from .motion import CLOUD_MOTION, CORRELATION, SIMULATE_CLOUDS, WEATHER_MOTION
from .smooth import COMPARE, DISAGGREGATE, FLEET, SMOOTH

TOOLS = {
    tool.name: tool
    for tool in (SMOOTH, DISAGGREGATE, COMPARE, FLEET, CLOUD_MOTION, WEATHER_MOTION, CORRELATION, SIMULATE_CLOUDS)
}
