"""The tools that find the cloud motion."""

from .common import EstimateInputs, SeriesInputs
from .options import REPORT, Output, Tool

VECTOR = (Output("SPEED", "number", "Cloud speed (m/s)"), Output("DIRECTION", "number", "Cloud direction (° toward)"))


class CloudMotionInputs(SeriesInputs, EstimateInputs):
    pass


CLOUD_MOTION = Tool(
    "cloudmotion",
    "Cloud motion from sensors",
    "Clouds",
    "Finds how fast and which way clouds move over a sensor network, and says whether to rely on it.",
    CloudMotionInputs,
    (
        Output(
            "OUTPUT",
            "layer",
            "Cloud motion arrows",
            "arrows.geojson",
            "An arrow for each window, as long as a minute's travel. It follows QGIS's temporal controller.",
            "sensors",
        ),
        Output(
            "OUTPUT_SENSORS",
            "layer",
            "Sensors by quality",
            "sensors.geojson",
            "Which sensors were used, and why the others were not.",
            "sensors",
        ),
        Output(
            "OUTPUT_TABLE", "table", "Motion table", "motion.csv", "A row for each window, for the other tools to read."
        ),
        REPORT,
        *VECTOR,
    ),
)
