"""Numbers as data files and NumPy spell them."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from decimal import Decimal


def decimal(text: str) -> "int | Decimal":
    """`3.0` is 3. Anything else stays a Decimal, for the parameter's check to refuse by name.

    A float would round a long number in silence.
    """
    if len(text) < 19 and text.isdigit():
        return int(text)
    from decimal import Decimal, InvalidOperation

    try:
        number = Decimal(text)
    except InvalidOperation:
        return Decimal("Infinity")
    small = number.is_zero() or abs(number.adjusted()) < 30
    return int(number) if small and number == int(number) else number


def as_lists(array: Any) -> Any:
    """A NumPy array or number. A narrow float keeps its own shortest spelling."""
    kind = getattr(array, "dtype", None)
    is_narrow = kind is not None and kind.kind == "f" and kind.itemsize < 8
    return (array.astype(str).astype(float) if is_narrow else array).tolist()
