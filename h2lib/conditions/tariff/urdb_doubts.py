"""What a URDB record holds that would change the bill and is not modelled."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from h2lib.base.notices import Notice, verbatim
from h2lib.conditions.tariff.urdb_file import Record
from h2lib.scenario.equipment import Grid
from h2lib.series.timeline import Timeline

_NOT_MODELLED = {
    "coincidentratestructure": "a charge on imports at the time of the power system's own peak",
    "demandreactivepowercharge": "a charge on reactive power",
}
_IN_PROSE = ("energyattrs", "demandattrs", "fixedattrs", "energykeyvals", "demandkeyvals", "fixedkeyvals")
_UNITS = ("flatdemandunit", "demandrateunit", "demandunits")
_ABOUT_MONEY = re.compile(r"charge|structure|rate|adj|ratchet|lookback|tax|fee|credit|discount|rider|cost|price")
# Those that are billed, that only describe another, or that concern further meters.
_ACCOUNTED_FOR = re.compile(
    r"(energyrate|flatdemand|demandrate)structure|fixed(chargefirstmeter|monthlycharge|chargeeaaddl)|"
    r"(annualmin|minmonthly|min)charge|lookback(percent|range|months)|demandratchetpercentage|fueladjustmentsmonthly|"
    r".*(units?|comments)"
)


def left_out(record: Record, name: str, grid: Grid, timeline: Timeline) -> Iterator[Notice]:
    """A warning for each such field, which names it."""

    def notice(what: str, advice: str = "") -> Notice:
        return Notice(verbatim(f"{name}: {what}"), advice, about=("grid.tariff.file",))

    for field, value in record.items():
        if _ABOUT_MONEY.search(field) and not _ACCOUNTED_FOR.fullmatch(field) and _has_figure(value):
            meaning = f", {_NOT_MODELLED[field]}," if field in _NOT_MODELLED else ""
            yield notice(f"{field[:60]}{meaning} is not modelled, so the bill leaves it out.")
    for field in _IN_PROSE:
        entries = record.get(field, [])
        terms = [each for each in (entries if isinstance(entries, list) else [entries]) if "TOU-" not in str(each)]
        if terms:
            example = re.sub(r"[{}'\"]", "", str(terms[0]))[:100]
            yield notice(f"{field} has terms in words that the bill leaves out, such as “{example}”.")
    if "energyratestructure" not in record:
        yield notice("there is no energyratestructure, so it charges nothing for energy.", "Add the supplier's price.")
    for period, tiers in enumerate(record.get("energyratestructure", [])):
        if not any(str(key).lower() == "rate" and tier[key] not in (None, "") for tier in tiers for key in tier):
            yield notice(f"energyratestructure has no rate for period {period}, which is taken to be zero.")
    for field in (*_UNITS, "energyratestructure"):
        if "kva" in (text := str(record.get(field)).lower()):
            yield notice(f"{field} is in kVA, which is billed as kW. At a power factor under 1, the bill is higher.")
        if re.search(r"\bhp\b", text):
            yield notice(f"{field} is in hp, which is billed on the metered peak and not on the motors' ratings.")
    has_flat, has_timed = (_has_figure(record.get(f"{kind}structure")) for kind in ("flatdemand", "demandrate"))
    window, step = str(record.get("demandwindow"))[:10].removesuffix(".0"), timeline.step_minutes
    if (has_flat or has_timed) and _has_figure(window) and window != str(step):
        what = f"demandwindow measures peaks over {window} minutes, and the bill takes them over each step of {step}."
        yield notice(what, "Set <time.step_minutes> to match.")
    for field in ("lookbackpercent", "demandratchetpercentage"):
        if has_timed and _has_figure(record.get(field)):
            yield notice(f"{field} is applied to flatdemandstructure alone, and not to the charges by time of use.")
    if _has_figure(record.get("fueladjustmentsmonthly")):
        yield notice(
            "fueladjustmentsmonthly is added to the energy rates.", "Check that their adj does not include it."
        )
    may_export = any(grid.export_limit_kw) if isinstance(grid.export_limit_kw, tuple) else grid.export_limit_kw
    for field in ("dgrules", "usenetmetering"):
        if may_export and grid.export_per_mwh is None and str(record.get(field)).lower() not in ("none", "false"):
            yield notice(
                f"{field} ({str(record[field])[:40]}) is not modelled. Exports are not set against imports: they earn "
                "the record's sell rate, or else the price.",
                "To say what they earn, set <grid.export_per_mwh>.",
            )


def _has_figure(value: Any) -> bool:
    """Whether it holds any number but zero."""
    waiting = [value]
    for part in waiting:
        if isinstance(part, dict | list):
            waiting += [part[key] for key in part if key != "max"] if isinstance(part, dict) else part
        else:
            with suppress(TypeError, ValueError, OverflowError):
                if float(part):
                    return True
    return False


def remarks(record: Record, name: str) -> Iterator[Notice]:
    """What limits the record's use, though it changes no figure."""
    with suppress(KeyError, TypeError, ValueError, OverflowError, OSError):
        ended = datetime.fromtimestamp(float(record["enddate"]), UTC)
        yield Notice(f"{verbatim(name)}: these rates end on {ended:%Y-%m-%d} (enddate).", "Check for a later record.")
    for field, words in (("peakkwcapacitymin", "at least"), ("peakkwcapacitymax", "at most")):
        if _has_figure(record.get(field)) and not isinstance(record[field], dict | list):
            peak = f"{words} {float(record[field]):,g} kW"
            yield Notice(f"{verbatim(name)}: this tariff is for sites whose peak is {peak} ({field}).")
