"""Synthetic sun, and series that are not the site's."""

import numpy as np
import pandas as pd
import pytest

from h2lib import InputError, load_scenario, read_series
from h2lib.conditions import load_conditions
from h2lib.physics.pv import output_from_irradiance
from h2lib.scenario.assumptions import origin_of
from h2lib.series.samples import samples
from h2lib.siting import move_to
from tests.siting.services import hours, sun

BARE = {"wind": None, "price.flat_per_mwh": 80}


def output(latitude, longitude, kwh, **time):
    keys = {"site.latitude": latitude, "site.longitude": longitude, "pv": {"rated_kw": 1, "yield_kwh_per_kw": kwh}}
    conditions = load_conditions(load_scenario("starter", BARE | keys | {f"time.{key}": time[key] for key in time}))
    assert any("synthetic" in text for text in conditions.warnings)
    return pd.Series(conditions.pv_kw * conditions.timeline.step_hours, conditions.timeline.index.tz_convert("UTC"))


@pytest.mark.slow
def test_it_gives_the_yield_on_any_clock_with_the_sites_own_noon_and_seasons():
    south = output(-33.9, 18.4, 1700, timezone="Asia/Kolkata", step_minutes=15)
    assert south.sum() == pytest.approx(1700)
    assert np.average(south.index.hour + south.index.minute / 60 + 1 / 8, weights=south) == pytest.approx(
        12 - 18.4 / 15, abs=0.1
    )
    assert south["2021-12"].sum() > 1.2 * south["2021-06"].sum()
    arctic = output(69.65, 18.96, 700)
    assert arctic["2021-12"].sum() == 0 < arctic["2021-06"].between_time("22:00", "23:00").sum()
    leap = output(-33.9, 18.4, 1700, start="2024-01-01", days=366)
    assert leap.sum() - leap["2024-02-29"].sum() == pytest.approx(1700)


@pytest.mark.slow
def test_it_is_near_amarillos_own_sun_in_winter_and_in_what_a_small_load_can_use():
    light = read_series(samples()["texas"].path("ghi_w_m2"), column="ghi_w_m2").dropna()
    real = 0.86 * output_from_irradiance(
        light.to_numpy(), light.index + pd.Timedelta("30min"), 35.21, -101.94, 30, 180, 15
    )
    real, made = pd.Series(real, light.index), output(35.21, -101.94, real.sum())
    for part in (lambda kwh: kwh[kwh.index.month.isin([11, 12, 1, 2])], lambda kwh: kwh.clip(upper=0.4)):
        assert part(made).sum() == pytest.approx(part(real).sum(), rel=0.1)


def test_a_yield_that_no_sky_there_gives_or_a_sun_with_no_place_is_refused():
    with pytest.raises(InputError, match="with no cloud at all"):
        output(54.5, 9.05, 2400)
    with pytest.raises(InputError, match=r"Set site\.latitude"):
        load_conditions(load_scenario("starter", {"pv.yield_kwh_per_kw": 1000}))


@pytest.mark.slow
def test_the_guess_is_a_placeholder_and_own_figures_stay_while_they_fit():
    husum = move_to(load_scenario("starter"), "Husum")
    assert origin_of(husum, "pv.yield_kwh_per_kw").kind == "placeholder"
    own = husum.changed({"pv.yield_kwh_per_kw": 987, "economics.carbon.grid_g_per_kwh": 12})
    near, far = move_to(own, "Flensburg"), move_to(own, "Zaragoza")
    assert (near.pv.yield_kwh_per_kw, far.economics.carbon.grid_g_per_kwh) == (987, 12)
    assert far.pv.yield_kwh_per_kw > 1400
    assert move_to(husum, "Santiago, Chile").currency == "EUR"  # There is no rate for the peso.
    assert move_to(husum, "Santiago, Chile", rate=1000).economics.price_per_kg == 1000 * husum.economics.price_per_kg


def test_the_site_places_a_files_sun_and_a_file_from_far_away_is_named(tmp_path):
    times = hours("2020-12-31", "2021-01-04")
    light = pd.DataFrame({"GHI (W/m2)": sun(times + pd.Timedelta("30min"), 41.66, -0.88)}, times.rename("time"))
    light.to_csv(path := tmp_path / "sun.csv")
    bare = load_scenario("starter", BARE | {"pv.file": path, "time.days": 3})
    stated = bare.changed({"pv.latitude": 41.66, "pv.longitude": -0.88})
    placed = load_conditions(bare.changed(site={"latitude": 41.66, "longitude": -0.88}))
    assert (placed.pv_kw.tolist(), placed.warnings) == (load_conditions(stated).pv_kw.tolist(), [])
    (warning,) = load_conditions(stated.changed(site={"latitude": 50.66, "longitude": -0.88})).warnings
    assert "1,001 km from the site" in warning  # Nine degrees of a meridian.
