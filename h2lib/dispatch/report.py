"""An account of how the windows of a run were solved."""

from collections import Counter
from dataclasses import dataclass, field

from h2lib.base.notices import Notice


@dataclass
class Report:
    """Counts over every window that a planner has solved."""

    solvers: Counter[str] = field(default_factory=Counter)  # Windows by the solver whose plan was used.
    fallbacks: int = 0  # Windows handed to another solver.
    limit_hits: int = 0  # Windows in which a solver stopped at a limit.
    failures: int = 0  # Windows in which a solver gave no plan.
    unproven: int = 0  # Windows whose final plan is not known to be within the gap asked for.
    worst_gap: float = 0.0
    most_nodes: int = 0

    @property
    def windows(self) -> int:
        """How many windows were solved."""
        return self.solvers.total()

    @property
    def solver(self) -> str:
        """The solvers used, the commonest first, as in `kernel+highs`."""
        return "+".join(name for name, _ in (+self.solvers).most_common()) or "none"

    def warnings(self) -> list[Notice]:
        """What the analyst should be told, if anything."""
        if not (self.limit_hits or self.failures):
            return []
        counts = {
            "reached a solver's limit": self.limit_hits,
            "got no answer from a solver": self.failures,
            "went to another solver": self.fallbacks,
            "ended unproven": self.unproven,
        }
        events = ", ".join(f"{count:,} {event}" for event, count in counts.items() if count)
        return [
            Notice(
                f"Of {self.windows:,} plan{'s' * (self.windows != 1)}, {events}. The worst is within "
                f"{100 * self.worst_gap:.3f} % of the best possible.",
                kind="solver limits",
            )
        ]
