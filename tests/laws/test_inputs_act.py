"""Every input acts, or says that it does not."""

import re
from types import SimpleNamespace

import pytest

from h2lib import InputError, simulate
from h2lib.invest import cash_flow, footprint
from h2lib.scenario import preset_names
from tests.laws.keys import alternatives, declared, number_range, short, some

pytestmark = pytest.mark.slow
WORDS = ("warnings", "notes")
# Limits, permissions, and what a few days may not meet. Each is here because some preset's short run ignores it.
WAITING = re.compile(
    r"supply|trailer\.(price_per_kg|load_kg|lead_hours|loss_share|fee_per_trip|kg_co2e_per_kg)|"
    r".*\.(whole_system|external_heat|map_year|match_weekdays|"
    r"max_gap_hours|cut_out_m_s|reserve_kg|min_fill_kg|max_g_per_s|cold_store_kwh|ready_by_hour|standby_kw|"
    r"weekend_surcharge_per_mwh|allowance_per_tonne|eur_exchange_rate|exponent|heat_capacity_kwh_per_k|outage_seed|"
    r"planned_days|planned_stops)|control\.(reserve_margin_kg|capacity_margin_kg|unmet_penalty_per_kg|solver_\w+|"
    r"overload_below_bar|hourly_matching|horizon_hours)|economics\.debt\.(cover|reserve_years)"
)


def figures(result):
    """One part after another, so that the first difference saves working out the rest."""
    yield result.steps.iloc[:, 1:].to_numpy().tobytes(), result.cars.to_csv()
    for summary in (result.summary, cash_flow(result).summary, footprint(result).summary):
        yield repr({key: value for key, value in summary.items() if key not in (*WORDS, "simulation_seconds")})


def words(result):
    summaries = result.summary, cash_flow(result).summary, {"warnings": footprint(result).warnings}
    return {text for summary in summaries for kind in WORDS for text in summary.get(kind, ())}


def others(field, value):
    """Values far from the present one, on either side."""
    if isinstance(value, tuple) and value and all(isinstance(each, int | float) for each in value):
        return [[each * (0.5 + place % 2 / 4) for place, each in enumerate(value)]]
    if not (found := number_range(field)):
        return [choice for choice in alternatives(field) if choice != value]
    kind, low, high = found
    low = 0 if low is None else low
    high = max(20 * (value if isinstance(value, int | float) else 0), low + 40) if high is None else high
    near = [value * 0.7, value * 1.3] if value and isinstance(value, int | float) else []
    return [kind(each) for each in (*near, (low + high) / 2, high, low) if low <= each <= high and kind(each) != value]


def fault(result, key, values):
    """What is wrong, if no value changes a figure or draws a word, or if one is said to do nothing and does."""
    before, is_accepted = result.figures, False
    leads = [".".join(key.split(".")[:depth]) for depth in range(2, key.count(".") + 2)]
    for value in values:
        try:
            if key.startswith("economics."):
                changed = result.run.reprice(**{key.removeprefix("economics."): value})
            else:
                changed = simulate(result.run.scenario.changed({key: value}))
            acts = any(now != then for now, then in zip(figures(changed), before, strict=True))
        except InputError:
            continue
        if acts:
            denials = [text for text in changed.summary["warnings"] if text.startswith(f"{key} has no effect")]
            return f"{key} acts, but: {denials[0]}" if denials else None
        if any(
            text not in result.words or any(f"{lead} " in text.replace(",", " ") for lead in leads)
            for text in words(changed)
        ):
            return None
        is_accepted = True
    return f"{key} is silent" if is_accepted and not WAITING.fullmatch(key) else None


def faults(preset):
    run = simulate(short(preset, days=3))
    result = SimpleNamespace(run=run, figures=list(figures(run)), words=words(run))
    keys = [(key, others(field, value)) for key, field, value in declared(run.scenario)]
    chosen = some([(key, values) for key, values in keys if values], 16, seed=list(preset.encode()))
    return list(filter(None, (fault(result, *case) for case in chosen)))


@pytest.mark.parametrize("preset", preset_names())
def test_each_key_changes_a_figure_or_draws_a_word(preset):
    assert faults(preset) == []


@pytest.mark.parametrize("preset", preset_names())
def test_no_preset_warns_of_its_own_settings(preset):
    assert [text for text in simulate(short(preset)).summary["warnings"] if "no effect, as" in text] == []
