"""The tools, declared for every front end. Their work is done in `jobs`."""

from .motion import CLOUD_MOTION
from .smooth import COMPARE, DISAGGREGATE, SMOOTH

TOOLS = {tool.name: tool for tool in (SMOOTH, DISAGGREGATE, COMPARE, CLOUD_MOTION)}
