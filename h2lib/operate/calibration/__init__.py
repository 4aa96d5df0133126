"""Fitting a scenario's electrolyser and loss to a station's own log."""

from h2lib.operate.calibration.fitting import Calibration, calibrate

__all__ = ["Calibration", "calibrate"]
