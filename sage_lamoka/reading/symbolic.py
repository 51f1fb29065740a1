"""Sage's symbolic expressions, walked term by term so that the limits hold for them too."""

import operator
from functools import reduce
from typing import Any

from sage.all import QQbar
from sage.symbolic.operators import add_vararg, mul_vararg

from ..bounds import check_limit
from . import algebra
from .algebra import Product
from .embedding import embed
from .numbers import exact_number, free_parameter


def _number(value: Any) -> Product:
    value = exact_number(value)
    return algebra.number(embed([value], [value.parent()] if hasattr(value, "polynomial") else [], None)[0])


def evaluate(expression: Any, depth: int = 0) -> Product:
    """The value of an expression, or the difference of the two sides of an equation."""
    check_limit("nesting", depth // 3)  # one pair of brackets holds a sum of products of powers
    head = expression.operator()
    if expression.is_relational():
        if head is not operator.eq:
            raise ValueError("an inequality is not a line")
        return evaluate(expression.lhs() - expression.rhs(), depth)
    if expression.is_numeric():
        return _number(expression.pyobject())
    if expression.is_symbol() or (head is None and str(expression) == "pi"):
        return algebra.variable(str(expression))
    if head is None or (str(head) == "exp" and str(expression) == "e"):
        if str(expression) == "e":
            raise free_parameter("e")
    elif head in (add_vararg, mul_vararg, operator.pow) or str(head) in ("exp", "cos", "sin", "tan"):
        operands = [evaluate(operand, depth + 1) for operand in expression.operands()]
        if head is add_vararg:
            return algebra.add(operands)
        if head is mul_vararg:
            return reduce(algebra.multiply, operands)
        return algebra.power(*operands) if head is operator.pow else algebra.call(str(head), *operands)
    try:
        value = QQbar(expression)
    except (TypeError, ValueError, NotImplementedError):
        raise ValueError(f"{expression} is not an algebraic number, nor a polynomial in the coordinates") from None
    return _number(value)
