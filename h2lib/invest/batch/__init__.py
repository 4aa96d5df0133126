"""Running many variants of a scenario: on every core or on a cluster, and never the same run twice."""

from h2lib.invest.batch.cases import Case
from h2lib.invest.batch.runner import Batch, BatchOptions, CancelledError

__all__ = ["Batch", "BatchOptions", "CancelledError", "Case"]
