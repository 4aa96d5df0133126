"""A Pyomo model as the arrays that GLPK and HiGHS take."""

from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo
from pyomo.common.errors import InfeasibleConstraintException, InvalidConstraintError, InvalidExpressionError
from pyomo.repn.plugins.standard_form import BoundType, LinearStandardFormCompiler, StandardFormFormat
from scipy.sparse import coo_array

from h2lib.base.errors import InputError
from h2lib.dispatch.statement.model_data import Flags
from h2lib.dispatch.statement.problem import Floats


class Matrix(NamedTuple):
    """Minimise `cost @ x + offset`, with `x` and each row's sum within their bounds."""

    cost: Floats
    offset: float
    lower: Floats
    upper: Floats
    integer: Flags
    row_lower: Floats
    row_upper: Floats
    # The coefficients, with no place given twice:
    rows: np.ndarray
    columns: np.ndarray
    values: Floats


def compile_model(model: pyo.ConcreteModel) -> tuple[Matrix, list[Any]]:
    """The matrix of any linear model, and the variable in each of its columns."""
    try:
        form = LinearStandardFormCompiler().write(model, format=StandardFormFormat.MIXED_STANDARD_FORM)
    except (InfeasibleConstraintException, InvalidConstraintError, InvalidExpressionError, ValueError) as error:
        raise InputError(f"{error} Keep the model linear, with constraints that can be met.") from error
    if len(form.objectives) != 1 or not form.columns:
        raise InputError("The model needs variables and exactly one active objective. Deactivate any others.")
    sides, rhs = np.array([row.bound_type for row in form.rows]), np.asarray(form.rhs, dtype=float)
    bounds = [variable.bounds for variable in form.columns]
    coefficients = coo_array(form.A)
    coefficients.sum_duplicates()
    matrix = Matrix(
        cost=form.c.toarray()[0],
        offset=float(form.c_offset[0]),
        lower=np.array([-np.inf if lower is None else lower for lower, _ in bounds], dtype=float),
        upper=np.array([np.inf if upper is None else upper for _, upper in bounds], dtype=float),
        integer=np.array([variable.is_integer() for variable in form.columns]),
        row_lower=np.where(sides == BoundType.UPPER, -np.inf, rhs),
        row_upper=np.where(sides == BoundType.LOWER, np.inf, rhs),
        rows=coefficients.row,
        columns=coefficients.col,
        values=coefficients.data,
    )
    return _checked(matrix), form.columns


def _checked(matrix: Matrix) -> Matrix:
    """GLPK ends the whole process when given a bad number, and refuses an integer with a fractional bound."""
    lower, upper = np.append(matrix.lower, matrix.row_lower), np.append(matrix.upper, matrix.row_upper)
    numbers = np.concatenate([matrix.cost, matrix.values, [matrix.offset]])
    if not (np.isfinite(numbers).all() and (lower < np.inf).all() and (upper > -np.inf).all()):
        raise InputError("The model has a coefficient or bound that is not a finite number. Check the data added.")
    return matrix._replace(
        lower=np.where(matrix.integer, np.ceil(matrix.lower), matrix.lower),
        upper=np.where(matrix.integer, np.floor(matrix.upper), matrix.upper),
    )
