"""The refusal of an expression that could leave 64 bits only because its decimals are so long."""

from collections.abc import Iterable

from clpgenet.model.expressions import Lookup, Sum
from clpgenet.model.intset import LARGEST
from clpgenet.model.overflow import TooLargeError
from clpgenet.model.values import Scaled, Value


def blaming_decimals(
    error: TooLargeError, operands: Iterable[Value], *, is_product: bool = False
) -> TooLargeError:
    """The same error, unless the expression would fit if its decimals were whole numbers."""
    waiting, decimals = list(operands), []
    for operand in waiting:
        if type(operand) is Scaled:
            decimals.append(operand)
        elif isinstance(operand, list):
            waiting += operand
    if not decimals:
        return error
    longest = max(decimals, key=lambda decimal: decimal.places)
    places = sum(decimal.places for decimal in decimals) if is_product else longest.places
    if error.size > LARGEST * 10**places:
        return error
    return TooLargeError(refusal_of(longest), error.span)


def refusal_of(decimal: Scaled) -> str:
    numerator, places = decimal
    numbers = [numerator] if isinstance(numerator, int) else []
    if type(numerator) is Sum:
        numbers += [k for k in numerator.coefficients if abs(k) > 1]
    for part in numerator.operands if type(numerator) is Sum else [numerator]:
        numbers += part.table if type(part) is Lookup else ()
    example = ""
    if digits := next((abs(number) for number in numbers if number % 10), None):
        example = f", as in {digits // 10**places}.{digits % 10**places:0{places}}"
    return (
        f"with its {places} decimal place{'s' * (places > 1)}{example}, this could leave 64 bits; "
        "round the decimals, as `round(100 * d) * 0.01` does, or use smaller domains"
    )
