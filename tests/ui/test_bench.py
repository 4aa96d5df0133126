import re
from types import SimpleNamespace

import pytest

from h2lib import InputError, load_scenario, simulate
from h2lib.invest.batch import life
from h2lib.invest.lifetime import cash_flow, is_life_known
from h2lib.scenario.keys import flattened
from h2lib.ui import Bench, bench, output, panel, preview
from h2lib.ui.any_key import control_for
from h2lib.ui.controls import control_widget
from h2lib.ui.session import Session
from tests.shown import written


@pytest.fixture
def notebook(monkeypatch):
    """A front end that is running a cell. Gives the request, to be changed, and what each still was last set to."""
    request, stills = {"msg_id": "1", "content": {"allow_stdin": True}, "metadata": {"cellId": "a"}}, {}

    def display(data, display_id=None, **_):
        if isinstance(display_id, str):
            stills[display_id] = data["text/html"]

    for module in (panel, bench):
        monkeypatch.setattr(module, "running_cell", lambda: request)
    for module in (output, bench):
        monkeypatch.setattr(module, "display", display)
    return request, stills


def short(**parameters):
    return Bench("island-hydrogen", {"time.days": 2}, **parameters)


def subsidy(result):
    return f"Subsidy {result.scenario.economics.capital_subsidy}"


def test_an_output_follows_and_its_still_is_brought_up_to_date_once_drawn(notebook):
    own = short()
    assert own.follow(subsidy)(own.result) == "Subsidy 0.0"
    follower = own._followers[0][2]
    own._session.change({"economics.capital_subsidy": 0.5})
    assert "Subsidy 0.5" in written(follower.blocks[0])
    follower._receive({"event": "drawn", "revision": follower.revision - 1, "pictures": []})
    assert "Subsidy 0.0" in notebook[1][follower.output_id]
    follower._receive({"event": "drawn", "revision": follower.revision, "pictures": []})
    assert "Subsidy 0.5" in notebook[1][follower.output_id]


def test_what_a_function_prints_follows_too(notebook):
    own = short()
    own.follow(lambda result: print(f"<b>{subsidy(result)}"))
    own._session.change({"economics.capital_subsidy": 0.5})
    assert [written(block) for block in own._followers[0][2].blocks] == ["<pre>&lt;b&gt;Subsidy 0.5\n</pre>"]


def scroll(follower, is_in_view, view=1):
    follower._receive({"event": "scrolled", "view": view, "is_in_view": is_in_view})


def shown(own):
    return [re.search(r"Subsidy ([\d.]+)", written(follower.blocks[0]))[1] for *_, follower in own._followers]


def test_a_slow_output_waits_for_the_last_of_several_changes(notebook):
    own = short()
    own.follow(slow=True)(subsidy)
    for share in (0.1, 0.2):
        own._session.change({"economics.capital_subsidy": share})
    own._backlog._receive({"changes": 1})
    assert (list(own._backlog.waiting), shown(own)) == ([own._followers[0][2].key], ["0.0"])
    own._backlog._receive({"changes": 2})
    assert (own._backlog.waiting, shown(own)) == ({}, ["0.2"])


def test_outputs_catch_up_in_turn_with_the_quick_first_and_then_the_slow_that_are_in_view(notebook):
    own, seen = short(), []
    for slow, is_in_view in ((True, False), (True, True), (False, False), (False, False), (False, True)):
        own.show(subsidy, slow=slow)
        scroll(own._followers[-1][2], is_in_view)
    own._session.change({"economics.capital_subsidy": 0.5})
    for _ in range(4):
        seen.append("".join(text[-1] for text in shown(own)))
        own._backlog._receive({"changes": 1})
    assert seen == ["00005", "00555", "05555", "55555"]


def test_an_output_is_redrawn_as_soon_as_any_view_of_it_is_scrolled_to(notebook):
    own = short()
    own.show(subsidy)
    follower = own._followers[0][2]
    scroll(follower, False)
    own._session.change({"economics.capital_subsidy": 0.5})
    assert (shown(own), len(own._backlog.waiting)) == (["0.0"], 1)
    scroll(follower, True, view=2)
    assert (shown(own), own._backlog.waiting) == (["0.5"], {})


def test_a_function_that_fails_later_says_so_and_the_others_still_follow(notebook):
    own = short()
    own.show(lambda result: 1 / (1 - result.scenario.economics.capital_subsidy))
    own.show(subsidy)
    own._session.change({"economics.capital_subsidy": 1})
    failed, other = (written(follower.blocks[0]) for *_, follower in own._followers)
    assert "ZeroDivisionError" in failed
    assert "Subsidy 1" in other


def test_a_cell_that_is_run_again_stops_its_earlier_output(notebook):
    own, calls = short(), []
    own.show(lambda _: calls.append("old"))
    notebook[0]["msg_id"] = "2"
    own.show(lambda _: calls.append("new"))
    own._session.change({"economics.capital_subsidy": 1})
    assert calls == ["old", "new", "new"]


def test_a_control_for_any_key_joins_the_others_and_its_state_is_saved(notebook, tmp_path):
    own, path = short(turbine_kw=None), tmp_path / "mine.yaml"
    own.controls()
    for _ in range(2):
        own.control("storage.1.capacity_kg", (100, 400, 10))
    _, entry = own._box.children[0].children
    slider = entry.children[0]
    slider.value = 300
    own.save(path)
    own.save(path)
    assert load_scenario(path).storage[1].capacity_kg == 300
    slider.value = 310
    with pytest.raises(InputError, match="exists already"):
        own.save(path)
    slider.value = 100  # Below its starting level.
    with pytest.raises(InputError, match="last change has not worked"):
        own.save(path, overwrite=True)
    assert load_scenario(path).storage[1].capacity_kg == 300


def test_a_dotted_keyword_sets_its_key():
    assert short(**{"electrolyser.rated_kw": 300}).scenario.electrolyser.rated_kw == 300


@pytest.mark.slow
def test_every_key_of_a_scenario_can_have_a_control_that_starts_at_its_value():
    session = Session(load_scenario("starter", {"time.days": 2}))
    before = session.scenario
    for key, value in flattened(before).items():
        control = control_for(before, key)
        control_widget(control, session, while_dragging=False)
        assert control.span is None or control.span[0] <= value <= control.span[1], key
    assert (session.scenario, session.error) == (before, "")


@pytest.mark.parametrize(
    ("key", "span", "message"),
    [
        ("wind.rated_kww", None, "Did you mean 'rated_kw'"),
        ("battery.energy_kwh", None, "has no battery"),
        ("wind", None, "is a section"),
        ("electrolyser.type", (0, 1, 1), "cannot have a slider"),
        ("wind.rated_kw", (5, 1, 1), "lowest value"),
    ],
)
def test_a_control_that_cannot_be_made_says_why(key, span, message):
    with pytest.raises(InputError, match=message):
        control_for(load_scenario("island-hydrogen"), key, span)


@pytest.fixture
def rests(monkeypatch):
    """What would be done in the background once the controls rest, for the test to call."""
    waiting = []
    monkeypatch.setattr(
        preview, "Timer", lambda _, work, given: SimpleNamespace(start=lambda: waiting.append(lambda: work(*given)))
    )
    return waiting


def lifetime(result):
    summary = cash_flow(result).summary
    return f"{summary['method']} {summary['lcoh_dispensed_per_kg']:.6f}"


def previewing():
    own = Bench("starter", {"time.days": 4, "economics.lifetime.years": 3})
    own.show(lifetime)
    own.show(subsidy)
    own._session.change({"electrolyser.rated_kw": 900})
    return own, *(follower for *_, follower in own._followers)


def test_a_preview_is_marked_and_never_saved_and_is_replaced_once_the_controls_rest(notebook, rests):
    own, follower, other = previewing()
    assert "quick" in written(follower.blocks[0])
    assert "Preview" in written(follower.blocks[-1])
    assert len(other.blocks) == 1  # It shows no lifetime figure, so it is final.
    for event in ("drawn", "ready"):
        follower._receive({"event": event, "revision": follower.revision, "pictures": []})
    assert "simulated" in notebook[1][follower.output_id]
    assert (follower.ready, len(follower.blocks)) == (0, 2)

    rests.pop()()
    assert follower.ready == 1
    follower._receive({"event": "ready"})
    (block,) = follower.blocks
    assert lifetime(simulate(own.scenario)) in written(block)


def test_a_change_of_money_alone_is_final_at_once(notebook, rests):
    own, follower, _ = previewing()
    rests.pop()()
    own._session.change({"economics.capital_subsidy": 0.4})
    (block,) = follower.blocks
    assert lifetime(simulate(own.scenario)) in written(block)
    assert not rests


def test_the_result_of_a_bench_is_never_a_preview(notebook, rests):
    own, *_ = previewing()
    assert lifetime(own.result) == lifetime(simulate(own.scenario))


def test_a_life_is_given_up_when_a_control_moves_during_it(notebook, rests, monkeypatch):
    own, follower, _ = previewing()
    before, run, years = own.result, life._run, []

    def move_during(task):
        years.append(task.year.number)
        own._session.change({"electrolyser.rated_kw": 800})
        return run(task)

    monkeypatch.setattr(life, "_run", move_during)
    monkeypatch.setattr(life, "WORTH_SHARING_SECONDS", float("inf"))
    rests.pop()()
    assert (len(years), is_life_known(before), follower.ready) == (1, False, 0)
    assert "Preview" in written(follower.blocks[-1])
