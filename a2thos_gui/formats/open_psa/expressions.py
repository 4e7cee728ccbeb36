"""The value of an Open-PSA expression: a number, a parameter, arithmetic, or a failure law."""

import decimal
import math
import operator
from collections.abc import Callable
from decimal import Decimal
from functools import reduce

from a2thos_gui.errors import InputError
from a2thos_gui.formats.importing.xml_tree import Element
from a2thos_gui.formats.open_psa import units
from a2thos_gui.formats.open_psa.definitions import Definition, Definitions

MISSION_HOURS = units.HOURS_IN_YEAR
"""The format leaves the mission time to the tool. This is SCRAM's default too."""

# Exact for whatever people write, yet bounded when parameters square each other again and again.
_ARITHMETIC = decimal.Context(prec=60, Emin=-300, Emax=300)
_TRUTH = {"true": True, "1": True, "false": False, "0": False}

Operation = Callable[..., Decimal | float | bool]


def _glm(on_demand: Decimal, failure: Decimal, repair: Decimal, hours: Decimal) -> Decimal:
    """The unavailability, after `hours`, of a repairable part that may also fail on demand."""
    rate = failure + repair
    return (failure - (failure - on_demand * rate) * (-rate * hours).exp()) / rate


def _weibull(scale: Decimal, shape: Decimal, shift: Decimal, hours: Decimal) -> Decimal:
    return 1 - (-(((hours - shift) / scale) ** shape)).exp() if hours > shift else Decimal(0)


def _lognormal_mean(first: Decimal, second: Decimal, level: Decimal | None = None) -> Decimal:
    return first if level is not None else (first + second * second / 2).exp()


def _folded(step: Callable[[Decimal, Decimal], Decimal]) -> Operation:
    return lambda *values: reduce(step, values)


_DEVIATE_MEANS: dict[str, Operation] = {
    "uniform-deviate": lambda low, high: (low + high) / 2,
    "normal-deviate": lambda mean, _deviation: mean,
    "lognormal-deviate": _lognormal_mean,
    "gamma-deviate": operator.mul,
    "beta-deviate": lambda alpha, beta: alpha / (alpha + beta),
}
_OPERATIONS: dict[str, Operation] = {
    **{name: getattr(math, name) for name in ("acos", "asin", "atan", "cos", "cosh", "sin", "sinh", "tan", "tanh")},
    **{name: getattr(operator, name) for name in ("neg", "abs", "pow", "mod", "eq", "lt", "gt")},
    **{name: getattr(Decimal, name) for name in ("exp", "log10", "sqrt")},
    **{name: _folded(getattr(operator, name)) for name in ("add", "sub", "mul")},
    **_DEVIATE_MEANS,
    "div": _folded(operator.truediv),
    "min": _folded(min),
    "max": _folded(max),
    "mean": lambda *values: sum(values) / len(values),
    "log": Decimal.ln,
    "ceil": math.ceil,
    "floor": math.floor,
    "pi": lambda: math.pi,
    "df": operator.ne,
    "leq": operator.le,
    "geq": operator.ge,
    "not": operator.not_,
    "and": lambda *values: all(values),
    "or": lambda *values: any(values),
    "ite": lambda condition, then, otherwise: then if condition else otherwise,
    "switch": lambda *values: next(
        (then for it, then in zip(values[::2], values[1::2], strict=False) if it), values[-1]
    ),
    "system-mission-time": lambda: MISSION_HOURS,
    "exponential": lambda rate, hours: 1 - (-rate * hours).exp(),
    "GLM": _glm,
    "Weibull": _weibull,
}


def truth_of(element: Element, owner: Definition) -> bool:
    text = element.attributes.get("value", "")
    if (truth := _TRUTH.get(text.strip().lower())) is None:
        owner.refuse(f'"{text}" is neither true nor false', element)
    return truth


class Evaluator:
    """Evaluates expressions in post-order, without recursion. Each element is worked out once and remembered."""

    def __init__(self, definitions: Definitions) -> None:
        self._definitions = definitions
        self._values: dict[Element, Decimal] = {}
        self._dimensions: dict[Element, units.Dimension] = {}
        self.converted: dict[str, None] = {}
        """The parameters that were brought to hours."""
        self.used_mission_time = False
        self.averaged: dict[str, None] = {}
        """The events and parameters whose distribution was replaced by its mean."""

    def value(self, expression: Element, owner: Definition) -> Decimal:
        values, begun = self._values, set()
        stack = [(expression, owner, False)]
        while stack:
            element, definition, ready = stack.pop()
            if element in values:
                continue
            operands, operands_owner = self._operands(element, definition)
            if ready or not operands:
                value = self._apply(element, definition, [values[operand] for operand in operands])
                values[element] = self._in_hours(value, element, operands, operands_owner)
            elif element in begun:
                definition.refuse("its value depends on itself")
            else:
                begun.add(element)
                stack.append((element, definition, True))
                stack += [(operand, operands_owner, False) for operand in operands]
        if unit := self._dimensions.get(expression, units.Dimension()).converted_from:
            owner.refuse(f"its value is in {unit}, so it is no probability; use a law such as <exponential>")
        return values[expression]

    def _in_hours(self, value: Decimal, element: Element, operands: list[Element], owner: Definition) -> Decimal:
        """The value with its unit honoured. `owner` is that of the operands: for a parameter, the parameter itself."""
        if not operands:
            if element.tag == "system-mission-time":
                self._dimensions[element] = units.HOURS
            return value
        given = [self._dimensions.get(it, units.Dimension()) for it in operands]
        try:
            if element.tag != "parameter":
                self._dimensions[element] = units.of_operation(
                    element.tag, given, [self._values[it] for it in operands]
                )
                return value
            unit = owner.element.attributes.get("unit") or element.attributes.get("unit", "float")
            if element.attributes.get("unit", unit) != unit:
                raise InputError(f"it is defined in {unit}, but used in {element.attributes['unit']}")
            self._dimensions[element], factor = units.of_parameter(unit, given[0], computed=bool(operands[0].children))
        except InputError as error:
            owner.refuse(error.cause)
        if factor == 1:
            return value
        self.converted[owner.id] = None
        try:
            return _ARITHMETIC.divide(_ARITHMETIC.multiply(value, factor.numerator), factor.denominator)
        except ArithmeticError:
            owner.refuse("its value is too large")

    def _operands(self, element: Element, owner: Definition) -> tuple[list[Element], Definition]:
        if element.tag == "parameter":
            name = element.attributes.get("name", "").strip()
            parameter = self._definitions.find(name, owner.scope, parameter=True)
            if parameter is None:
                owner.refuse(f'the parameter "{name}" is not defined; import the file that defines it too', element)
            if (content := parameter.content) is None:
                parameter.refuse("it has no value")
            return [content], parameter
        if element.tag == "switch":
            cases = (child.children if child.tag == "case" else [child] for child in element.children)
            return [it for case in cases for it in case], owner
        if element.tag not in _OPERATIONS and element.tag not in ("float", "int", "bool"):
            owner.refuse(f"<{element.tag}> cannot be honoured; give the probability as a number", element)
        return element.children, owner

    def _apply(self, element: Element, owner: Definition, operands: list[Decimal]) -> Decimal:
        tag = element.tag
        if tag == "parameter":
            return operands[0]
        if tag == "bool":
            return Decimal(truth_of(element, owner))
        if tag in ("float", "int"):
            return _number(element, owner)
        if tag == "system-mission-time":
            if element.attributes.get("unit", "hours") != "hours":
                owner.refuse("a mission time in another unit than hours cannot be honoured", element)
            self.used_mission_time = True
        if tag in _DEVIATE_MEANS:
            self.averaged[owner.id] = None
        try:
            with decimal.localcontext(_ARITHMETIC):
                result = _OPERATIONS[tag](*operands)
                return +Decimal(repr(result) if isinstance(result, float) else result)
        except (TypeError, IndexError):
            owner.refuse(f"<{tag}> cannot take {len(operands)} arguments", element)
        except (ArithmeticError, ValueError):
            owner.refuse(f"<{tag}> has no value for {', '.join(f'{it:.6g}' for it in operands[:4])}", element)


def _number(element: Element, owner: Definition) -> Decimal:
    text = element.attributes.get("value", "").strip()
    try:
        number = _ARITHMETIC.create_decimal(text)
    except ArithmeticError:
        number = Decimal("NaN")
    if not number.is_finite():
        owner.refuse(f'"{text[:60]}" is not a number; write it as 0.001 or 1e-3', element)
    return number
