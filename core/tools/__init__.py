"""The tools, declared for every front end. Their work is done in `jobs`."""

from .smooth import SMOOTH

TOOLS = {tool.name: tool for tool in (SMOOTH,)}
