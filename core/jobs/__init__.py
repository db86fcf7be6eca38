"""One module a tool: `run` turns its inputs into a result, and `OUTPUTS` turns that into products."""
