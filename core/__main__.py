"""`python -m solarsmooth.core`, for where the command is not installed."""

import sys

from .cli import main

sys.exit(main())
