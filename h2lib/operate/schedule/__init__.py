"""A schedule for the coming days."""

from h2lib.operate.schedule.planning import plan
from h2lib.operate.schedule.result import Schedule

__all__ = ["Schedule", "plan"]
