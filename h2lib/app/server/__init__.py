"""The server behind `h2 app`. It imports none of the model, which only its kernels need."""

SCENARIO_VARIABLE = "H2_APP_SCENARIO"  # How `h2 app --scenario` reaches a kernel.
