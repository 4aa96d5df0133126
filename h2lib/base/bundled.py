"""Where the bundled data and notebooks are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent.parent
# A wheel carries data/ and notebooks/ inside the package; a checkout has them beside it.
IS_CHECKOUT = not (_PACKAGE / "bundled").is_dir()
_ROOT = _PACKAGE.parent if IS_CHECKOUT else _PACKAGE / "bundled"
PRESETS = _ROOT / "data" / "presets"
SAMPLES = _ROOT / "data" / "samples"
PLACES = _ROOT / "data" / "places"
POLICY = _ROOT / "data" / "policy"
NOTEBOOKS = _ROOT / "notebooks"
PRESET_ORIGINS = _ROOT / "data" / "origins.yaml"
