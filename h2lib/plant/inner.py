"""Decorators for the functions that only compiled code calls. They halve the time that the plant takes to compile."""

from typing import cast

import numba
from numba.extending import register_jitable

from h2lib.base.compiled import Function


def inner(function: Function) -> Function:
    """Compile with no way in from Python, which takes longer to build than most of these functions do."""
    return cast(Function, register_jitable(error_model="numpy", _nrt=False, no_cfunc_wrapper=True)(function))


def inlined(function: Function) -> Function:
    """Merge into the one caller. Each level of calls would otherwise optimise all that lies below it again."""
    return cast(Function, numba.njit(inline="always")(function))
