"""The report of `rampcompliance`, in the order in which a lender reads it: verdict, site, rule, evidence, method."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...output.products import KeyFigure, Prose, Report, Section, Table
from ...plots.location import place_text
from ...progress import Progress
from ...series.timeline import zone_name
from ...study.assessment import observed_text
from ...study.descriptions import array_text, input_facts
from ...study.synthetic import Synthetic
from . import charts, clipping_report, method
from .verdict import CENTRAL, GENTLEST, HARSHEST, WVM, Verdict, rounded

_CASE_NAMES = {GENTLEST: "Gentlest", CENTRAL: "Central", HARSHEST: "Harshest", WVM: "WVM"}
_WORST_LISTED = 10
_DAYS_FOR_A_YEAR = 330  # of observed daylight; a yearly figure from fewer is called an extrapolation


def report(result: Verdict, progress: Progress) -> Report:
    facts = {**input_facts(result.smoothing), "Array": array_text(result.inputs.array)}
    # What was repaired in the files comes after what the verdict itself rests on.
    network = result.smoothing.network
    repairs = network.warnings[1:] if network.caveat else network.warnings  # the first then tells of the coarse record
    warnings = sorted(result.warnings, key=lambda warning: warning in repairs)
    sections = list(_sections(result, progress))
    return Report("Ramp limit and battery", result.headline, sections, facts, warnings, _key_figures(result))


def _sections(result: Verdict, progress: Progress) -> Iterator[Section]:
    if len(result.cases) > 1 or result.synthetic:
        yield _cases(result)
    yield charts.site_map(result, _site_caption(result))
    yield _rule(result)
    yield Table.of_facts("Compliance without a battery", _compliance_facts(result))
    yield from charts.worst_day(result)
    if result.check.violations:
        yield from charts.when(result)
        yield _worst_violations(result)
        yield Table.of_facts("The battery", _battery_facts(result))
        yield from charts.against_compliance(result)
    yield from charts.against_limit(result, progress)
    yield from clipping_report.sections(result)
    yield from method.sections(result)


def _key_figures(result: Verdict) -> list[KeyFigure]:
    figures, check, scale = result.figures, result.check, charts.scale_of(result)

    def size(label: str, name: str, unit: str) -> KeyFigure:
        central, low, high = (figures[f"{name}_per_mw{ending}"] for ending in ("", "_low", "_high"))
        details = [f"{result.span(low, high)} {unit}"] if high > low else []
        if WVM in result.cases.index:
            details.append(f"{rounded(scale * result.cases.loc[WVM, f'{name}_per_mw'])} {unit} by the WVM")
        if result.synthetic:
            details.append("synthetic detail")
        if not result.megawatts:
            label += " per MW"
        return KeyFigure(label, f"{rounded(scale * central)} {unit}", "; ".join(details))

    sizes = [KeyFigure("Battery", "None needed", "with synthetic detail" if result.synthetic else "for this record")]
    if result.cases["battery_mw_per_mw"].any() or figures["battery_mw_per_mw_high"]:
        sizes = [
            size("Battery power", "battery_mw", "MW"),
            size("Energy needed", "battery_mwh", "MWh"),
            size(f"Energy at {result.inputs.c_rate:g}C", "c_rate_mwh", "MWh"),
        ]
    coverage = f"{_percent(check.coverage, 0)} coverage"
    return [*sizes, KeyFigure("Daylight observed", observed_text(check), coverage)]


def _cases(result: Verdict) -> Table:
    cases = result.cases.loc[[name for name in _CASE_NAMES if name in result.cases.index]]
    scale = charts.scale_of(result)
    rows = {
        "Case": [_CASE_NAMES[name] for name in cases.index],
        "Cloud speed (m/s)": cases["speed"].round(1),
        "Violations": cases["violations"].astype(int),
        "Compliance (%)": np.floor(1e4 * cases["compliance"]) / 100,
        "Power (MW)": _three_figures(scale * cases["battery_mw_per_mw"]),
        "Energy (MWh)": _three_figures(scale * cases["battery_mwh_per_mw"]),
        f"At {result.inputs.c_rate:g}C (MWh)": _three_figures(scale * cases["c_rate_mwh_per_mw"]),
    }
    caption = "Everything below is for the central case."
    if result.synthetic:
        caption += f" {_range_caption(result, result.synthetic)}"
    elif HARSHEST in cases.index:
        caption += " The ranges above go beyond these cases by the model's error, but not for another year's weather."
    if WVM in cases.index:
        caption += " WVM is the published wavelet variability model, under the central clouds."
    return Table("How far the answer could move", charts.with_scale(result, caption), pd.DataFrame(rows))


def _range_caption(result: Verdict, synthetic: Synthetic) -> str:
    powers = result.draws["battery_mw_per_mw"]
    ends = "the gentlest and harshest cases" if HARSHEST in result.cases.index else "that case"
    return (
        f"Of {len(powers)} draws of synthetic detail, its hardest ramp is the median; their batteries need "
        f"{result.span(powers.min(), powers.max())} MW. The ranges above start from {ends}, and go further by the "
        f"spread of the draws, the measured error of refining ({100 * synthetic.error:.0f} % for ramps, "
        f"{100 * synthetic.violation_error:.0f} % for counts and energy) and the smoothing model's, added in "
        "quadrature. They do not cover another year's weather."
    )


def _site_caption(result: Verdict) -> str:
    site = result.smoothing.site
    if site.frame.origin is None:
        return f"{site}. Its layer has no CRS, so the map is in local metres."
    return f"{site}, centred on {place_text(*site.frame.from_metres(site.plant.centre[None])[0])} (WGS 84)."


def _rule(result: Verdict) -> Prose:
    sentences = [limit.sentence(result.megawatts) for limit in result.limits]
    if len(sentences) > 1:
        sentences.insert(0, "These limits all hold at once.")
    counting = (
        "A violation is an unbroken spell in which one limit is exceeded in one direction. Only daylight is judged; "
        "time without measurements counts neither as compliant nor as in violation."
    )
    return Prose("The rule", [" ".join(sentences), counting])


def _compliance_facts(result: Verdict) -> dict[str, str]:
    check, times = result.check, result.times
    violations = "None"
    if check.violations:
        falls = int((result.events["change_percent"] < 0).sum())
        violations = (
            f"{check.violations:,}, of which {check.violations - falls:,} up and {falls:,} down; {result.rate} of "
            "observed daylight"
        )
    if result.figures["violations_high"]:
        low, high = result.figures["violations_low"], result.figures["violations_high"]
        violations += f". {'From synthetic detail; the' if result.synthetic else 'The'} range is {low:,} to {high:,}"
    first, last = (f"{time:{result.date_format} %H:%M}" for time in (times[0], times[-1]))
    return {
        "Record": f"{first} to {last} ({zone_name(times)})",
        "Coverage": f"{observed_text(check)} of daylight; {_percent(check.coverage, 1)} of the period's was judged",
        "Violations": violations,
        "Time in compliance": _percent(check.compliance, 2),
    }


def _worst_violations(result: Verdict) -> Table:
    worst = result.events.head(_WORST_LISTED)
    rows = {
        f"From ({zone_name(result.times)})": worst["start"].dt.strftime(f"{result.date_format} %H:%M:%S"),
        "Lasting (s)": worst["duration_s"],
        "Change (% of capacity)": worst["change_percent"].round(1),
    }
    if result.megawatts:
        rows["Change (MW)"] = _three_figures(worst["change_mw"])
    if len(result.limits) > 1:
        rows["Limit"] = worst["limit"]
    caption = f"{len(worst)} of {len(result.events):,}. A fall is negative."
    if result.synthetic:
        caption += " They are synthetic: such ramps are likely in that weather, but did not take place at these times."
    return Table("Largest violations", caption, pd.DataFrame(rows))


def _battery_facts(result: Verdict) -> dict[str, str]:
    figures, inputs = result.figures, result.inputs
    power, energy, to_buy = (figures[f"{size}_per_mw"] for size in ("battery_mw", "battery_mwh", "c_rate_mwh"))
    facts = {"Power": result.amount(power, "MW") if power else "No battery is needed"}
    if energy:
        cycles = f"{figures['cycles_per_year']:,.0f} full cycles a year of the energy needed"
        if to_buy > energy:
            cycles += f", or {figures['cycles_per_year'] * energy / to_buy:,.0f} of that at {inputs.c_rate:g}C"
        if result.check.observed_days < _DAYS_FOR_A_YEAR:
            cycles += f", extrapolated from {observed_text(result.check)} of daylight"
        rated = f"{result.amount(to_buy, 'MWh')}. The need alone would take {power / energy:,.1f}C cells"
        facts.update(
            {
                "Energy needed": f"{result.amount(energy, 'MWh')} nameplate, of which "
                f"{result.amount(result.battery.energy, 'MWh')} is usable, between {inputs.lowest_charge:g} and "
                f"{inputs.highest_charge:g} % charge",
                f"Energy at {inputs.c_rate:g}C": rated if to_buy > energy else "The same: such cells give the power",
                "Cycles": cycles,
                "Efficiency": f"{inputs.efficiency:g} % over a round trip",
            }
        )
    causes = "in the battery and by curtailing rises" if inputs.curtail else "in charging and discharging"
    return {
        **facts,
        "Energy lost": f"{100 * figures['energy_lost']:.3f} % of the plant's output, {causes}",
        "Time in compliance": _percent(figures["compliance_with_battery"], 2),
        "Control": result.battery.control.described,
    }


def _percent(share: float, decimals: int) -> str:
    """Rounded down, so that only the whole is 100 %."""
    return f"{np.floor(round(share * 10 ** (decimals + 2), 6)) / 10**decimals:.{decimals}f} %"


def _three_figures(column: pd.Series) -> pd.Series:
    """Rounded so that the largest value has three figures."""
    largest = column.abs().max()
    return column.round(max(2 - int(np.floor(np.log10(largest))), 0)) if largest else column
