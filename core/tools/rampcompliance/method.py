"""The method of a `rampcompliance` run in words, with the publications behind the steps that it took."""

from __future__ import annotations

from ...output.products import Prose, Reference, References
from ...series.timeline import duration
from ...study.channels import Kind
from .verdict import WVM, Verdict

_DRIESSE = Reference(
    "Driesse, A., Jensen, A. and Perez, R. (2024). A continuous form of the Perez diffuse sky model for forward and "
    "reverse transposition. Solar Energy 267.",
    "https://doi.org/10.1016/j.solener.2023.112093",
)
_ENGERER = Reference(
    "Engerer, N. A. (2015). Minute resolution estimates of the diffuse fraction of global irradiance for southeastern "
    "Australia. Solar Energy 116, 215–237.",
    "https://doi.org/10.1016/j.solener.2015.04.012",
)
_INEICHEN = Reference(
    "Ineichen, P. (2008). A broadband simplified version of the Solis clear sky model. Solar Energy 82, 758–762."
)
_LAVE = Reference(
    "Lave, M. and Kleissl, J. (2013). Cloud speed impact on solar variability scaling – Application to the wavelet "
    "variability model. Solar Energy 91, 11–21.",
    "https://www.sciencedirect.com/science/article/pii/S0038092X13000406",
)
_MARCOS_FILTER = Reference(
    "Marcos, J., Marroyo, L., Lorenzo, E., Alvira, D. and Izco, E. (2011). From irradiance to output power "
    "fluctuations: the PV plant as a low pass filter. Progress in Photovoltaics 19(5), 505–510.",
    "https://doi.org/10.1002/pip.1063",
)
_MARCOS_STORAGE = Reference(
    "Marcos, J., Storkël, O., Marroyo, L., Garcia, M. and Lorenzo, E. (2014). Storage requirements for PV power "
    "ramp-rate control. Solar Energy.",
    "https://doi.org/10.1016/j.solener.2013.10.037",
)
_RANALLI = Reference(
    "Ranalli, J. and Peerlings, E. E. M. (2021). Cloud advection model of solar irradiance smoothing by spatial "
    "aggregation. Journal of Renewable and Sustainable Energy 13, 033704.",
    "https://doi.org/10.1063/5.0050428",
)

_UNIFIED = (
    "SolarSmooth's own model, which joins the travel of clouds across the plant (Ranalli and Peerlings, 2021) to their "
    "loss of likeness with distance (Lave and Kleissl, 2013)"
)
_MODELS = {
    "unified": (_UNIFIED, [_RANALLI, _LAVE]),
    "unified-mean": (f"the mean form of {_UNIFIED}; this form makes ramps too small", [_RANALLI, _LAVE]),
    "cam": ("the cloud advection model (Ranalli and Peerlings, 2021)", [_RANALLI]),
    "wvm": ("the wavelet variability model (Lave and Kleissl, 2013)", [_LAVE]),
    "marcos": ("a low-pass filter set by the plant's area (Marcos et al., 2011)", [_MARCOS_FILTER]),
}
_LEFT_OUT = (
    "The figures hold for the weather in this record. They include no margin for the battery's ageing, response time "
    "and own consumption, and no trips or outages of the plant."
)

Step = tuple[str, list[Reference]]


def sections(result: Verdict) -> tuple[Prose, References]:
    """The method, and the references that it cites."""
    steps = [_refining(result), _smoothing(result), _power(result), _battery(result), _error(result), (_LEFT_OUT, [])]
    cited = sorted({reference for _, references in steps for reference in references})
    return Prose("Method", [text for text, _ in steps if text]), References(cited)


def _refining(result: Verdict) -> Step:
    synthetic = result.synthetic
    if synthetic is None:
        return "", []
    text = (
        f"The record holds {synthetic.origin}, which hide the ramps that the limit is about. It is filled with random "
        f"detail down to {duration(synthetic.step)}, sized by how broken the sky is around each value, with laws "
        f"fitted to measured records at other sites. Of {len(result.draws)} draws under seed {result.inputs.seed}, "
        "the central case is the one whose ramps ask for the median battery power."
    )
    return text, []


def _smoothing(result: Verdict) -> Step:
    smoothing = result.smoothing
    model, references = _MODELS.get(result.inputs.model, (f"the model '{smoothing.setup.model.label}'", []))
    clear, cited = "", list(references)
    if "Solis" in smoothing.network.normalisation(smoothing.references[0]):
        clear = " (Ineichen, 2008)"
        cited.append(_INEICHEN)
    record = "refined record" if result.synthetic else "record"
    text = (
        f"The {record}, with a value every {duration(smoothing.step)}, is taken as a share of clear sky{clear}; "
        "faster changes are not seen. A cloud's edge takes time to cross a plant, so that share is smoothed over the "
        f"site by {model}."
    )
    assumed = smoothing.setup.schedule.assumed
    if assumed:
        text += f" {assumed.subject} not known, so the range spans {assumed.spread}."
        text += f" The central case takes {assumed.central}."
    if WVM in result.cases.index:
        text += " The wavelet variability model, WVM (Lave and Kleissl, 2013), gives a second opinion."
        cited.append(_LAVE)
    return text, cited


def _power(result: Verdict) -> Step:
    network, channel = result.smoothing.network, result.smoothing.references[0]
    if network.place is None or network.kind(channel) not in (Kind.HORIZONTAL, Kind.INDEX):
        return "Power is taken in proportion to the smoothed series, without transposing it, up to the AC capacity.", []
    split, cited = "by the record's own DNI or DHI, and in their gaps after Engerer (2015)", [_ENGERER, _DRIESSE]
    if network.dni is None and network.dhi is None:
        split = "after Engerer (2015)"
    text = (
        f"Irradiance is split into beam and diffuse {split}, and transposed to the array under the Perez sky (Driesse "
        "et al., 2024). Power is in proportion to the light on the array, less fixed losses, and is clipped at the AC "
        "capacity after smoothing."
    )
    return text, cited


def _battery(result: Verdict) -> Step:
    if not result.check.violations:
        return "", []
    goal = "no violation"
    if result.inputs.removed < 100:
        goal = f"at most {100 - result.inputs.removed:g} % of the time in violation"
    text = (
        f"The battery is run through the whole record, sample by sample, and sized so that it leaves {goal}. Its size "
        "and control settings are fitted to this record. Marcos et al. (2014) describe such ramp-rate control. A "
        "C-rate is a battery's power over its nameplate energy: 2C empties it in half an hour."
    )
    return text, [_MARCOS_STORAGE]


def _error(result: Verdict) -> Step:
    error = result.model_error
    text = (
        f"The ranges allow {100 * error.ramp:.0f} % for the smoothing model's error in the hardest ramp, and more in "
        "the violations and the battery."
    )
    if round(100 * error.ramp) > round(100 * error.lasting):
        more = " or several sensors" if result.inputs.model == "unified" else ""
        text += (
            " The plant meets other clouds than a sensor does, so a longer cloudy record"
            f"{more} would bring that down toward {100 * error.lasting:.0f} %."
        )
    text += (
        " On three measured sensor networks, with records of an hour to a day and a limit over one minute, such ranges "
        "held the measured figure about four times in five."
    )
    if result.smoothing.network.shortfall:
        text += " They do not allow for the ramps that this record is too coarse to show."
    return text, []
