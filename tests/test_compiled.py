import importlib.util

import pytest

from h2lib.base import compiled


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("share_left", [0, 0.5])
def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path, monkeypatch, ending, share_left):
    monkeypatch.setattr(compiled, "cache_folder", lambda _: tmp_path / "cache")
    (source := tmp_path / "double.py").write_text("def double(x):\n    return 2 * x\n")

    def fresh():
        spec = importlib.util.spec_from_file_location("h2lib.base.errors", source)
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return compiled.compiled(module.double)

    assert fresh()(2) == 4
    (kept,) = (tmp_path / "cache").rglob(f"*.{ending}")
    kept.write_bytes(kept.read_bytes()[: int(share_left * kept.stat().st_size)])
    assert fresh()(2) == 4
    assert (mended := fresh())(2) == 4
    assert mended.stats.cache_hits
