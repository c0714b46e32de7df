"""The IBM 1620's floating-point numbers, as FORTRAN II-D's software library computed them.

A number is a sign, a fixed count of decimal digits and an exponent from -99 to 99. Every result is truncated.
A sum has no guard digit: the smaller operand is first cut at the larger one's last place, which is where
``decimal`` with ROUND_DOWN goes wrong.
"""

from abc import abstractmethod
from collections.abc import Callable
from functools import lru_cache
from typing import Any

_LARGEST_EXPONENT = 99
# Zero's exponent lies far below any other, so that it drops out of a sum. It also carries zero's sign.
_ZERO, _MINUS_ZERO = -1000, -1001
POWERS: tuple[int, ...] = tuple(10**n for n in range(200))


class Number:
    """``mantissa`` times ten to the ``exponent``. Unless it is zero, the mantissa has exactly ``digits`` digits."""

    __slots__ = ("exponent", "mantissa")
    digits: int
    mantissa: int
    exponent: int

    @staticmethod
    @abstractmethod
    def of(value: Any) -> "Number":
        """A Python number, or its text, truncated. A double stands for its shortest decimal form."""

    @staticmethod
    @abstractmethod
    def from_parts(mantissa: int, exponent: int) -> "Number":
        """The number with a mantissa that has all its digits, and an exponent within the machine's range."""

    @property
    def negative(self) -> bool:
        """Whether the sign is minus. Zero has a sign too."""
        return self.mantissa < 0 or self.exponent == _MINUS_ZERO

    def scaled(self, decimals: int) -> int:
        """The digits that show when the number is cut to so many decimals, without sign or point."""
        shift = self.exponent + decimals
        if shift >= 0:
            return abs(self.mantissa) * POWERS[shift]
        return abs(self.mantissa) // POWERS[-shift] if shift > -self.digits else 0

    def __bool__(self) -> bool:
        return self.mantissa != 0

    def __float__(self) -> float:
        if self.exponent >= 0:
            return float(self.mantissa * POWERS[self.exponent])
        return self.mantissa / POWERS[-self.exponent] if self.mantissa else 0.0

    def __repr__(self) -> str:
        """The number as the machine's E conversion shows it: `` .12349000E+02``."""
        exponent = self.exponent + self.digits if self.mantissa else -_LARGEST_EXPONENT
        return f"{'-' if self.negative else ' '}.{abs(self.mantissa):0{self.digits}}E{exponent:+03}"


def number_type(digits: int, alarm: Callable[[str], None]) -> type[Number]:
    """The numbers of one machine. ``alarm`` hears each message of its library, such as ``ER E7``.

    Each machine has a type of its own, so that no state is shared between runs. The four operations are
    written out in full because a whole job makes a million of them.
    """
    top, bottom = POWERS[digits], POWERS[digits - 1]
    full_product = top * bottom
    highest, lowest = _LARGEST_EXPONENT - digits, -_LARGEST_EXPONENT - digits

    def make(mantissa: int, exponent: int) -> "Real":
        result = Real()
        result.mantissa = mantissa
        result.exponent = exponent
        return result

    def out_of_range(mantissa: int, exponent: int, overflow: str = "", underflow: str = "") -> "Real":
        """The largest number for an overflow and zero for an underflow, with the message if there is one."""
        if exponent > highest:
            message, result = overflow, make(top - 1 if mantissa > 0 else 1 - top, highest)
        else:
            message, result = underflow, zero
        if message:
            alarm(message)
        return result

    def from_integer(mantissa: int, exponent: int) -> "Real":
        if not mantissa:
            return zero
        size = abs(mantissa)
        excess = len(str(size)) - digits
        size = size // 10**excess if excess > 0 else size * POWERS[-excess]
        if not lowest <= exponent + excess <= highest:
            return out_of_range(mantissa, exponent + excess)
        return make(size if mantissa > 0 else -size, exponent + excess)

    @lru_cache(maxsize=4096)  # the same constants and small counts come again and again
    def convert(value: Any) -> "Real":
        if not isinstance(value, str) and abs(value) < 1e15 and value == int(value):
            return from_integer(int(value), 0)
        text = value if isinstance(value, str) else repr(float(value))
        figures, _, power = text.strip().lower().partition("e")
        whole, _, fraction = figures.partition(".")
        return from_integer(int(whole + fraction), int(power or 0) - len(fraction))

    class Real(Number):
        __slots__ = ()
        from_parts = staticmethod(make)

        @staticmethod
        def of(value: Any) -> "Real":
            return value if isinstance(value, Real) else convert(value)

        def __add__(self, other: Any) -> "Real":
            if type(other) is not Real:
                other = convert(other)
            exponent = self.exponent
            shift = exponent - other.exponent
            if shift == 0:
                total = self.mantissa + other.mantissa
            else:
                if shift < 0:
                    self, other = other, self
                    exponent, shift = self.exponent, -shift
                if shift >= digits:  # the smaller operand is cut away whole
                    return self
                addend = other.mantissa
                if addend > 0:
                    total = self.mantissa + addend // POWERS[shift]
                else:
                    total = self.mantissa - -addend // POWERS[shift]
            if total >= bottom and total < top:  # the usual sum needs no shifting
                result = Real()
                result.mantissa = total
                result.exponent = exponent
                return result
            size = total if total > 0 else -total
            if size >= top:  # a carry: the last digit is dropped
                total = total // 10 if total > 0 else -(size // 10)
                exponent += 1
            elif size < bottom:  # leading digits cancel: zeros are shifted in
                if not size:
                    return zero
                lost = digits - len(str(size))
                total *= POWERS[lost]
                exponent -= lost
            if not lowest <= exponent <= highest:
                return out_of_range(total, exponent, "ER E1", "ER E2")
            result = Real()
            result.mantissa = total
            result.exponent = exponent
            return result

        def __mul__(self, other: Any, overflow: str = "ER E3", underflow: str = "ER E4") -> "Real":
            if type(other) is not Real:
                other = convert(other)
            size = product = self.mantissa * other.mantissa
            if product <= 0:
                if not product:
                    return zero
                size = -product
            if size >= full_product:  # the product has twice the digits, and not one fewer
                size //= top
                exponent = self.exponent + other.exponent + digits
            else:
                size //= bottom
                exponent = self.exponent + other.exponent + digits - 1
            if exponent < lowest or exponent > highest:
                return out_of_range(product, exponent, overflow, underflow)
            result = Real()
            result.mantissa = size if product > 0 else -size
            result.exponent = exponent
            return result

        def __truediv__(self, other: Any) -> "Real":
            if type(other) is not Real:
                other = convert(other)
            dividend, divisor = self.mantissa, other.mantissa
            if not divisor:
                return out_of_range(-1 if self.negative else 1, highest + 1, "ER E7")
            if not dividend:
                return zero
            size = abs(dividend) * top // abs(divisor)
            exponent = self.exponent - other.exponent - digits
            if size >= top:
                size //= 10
                exponent += 1
            quotient = size if (dividend > 0) == (divisor > 0) else -size
            if exponent < lowest or exponent > highest:
                return out_of_range(quotient, exponent, "ER E5", "ER E6")
            result = Real()
            result.mantissa = quotient
            result.exponent = exponent
            return result

        def __pow__(self, power: int) -> "Real":
            """``X**2`` is ``X*X``, except that it overflows without a message. Other powers are not ported."""
            return self.__mul__(self, "", "") if power == 2 else NotImplemented

        def __neg__(self) -> "Real":
            if self.mantissa:
                return make(-self.mantissa, self.exponent)
            return make(0, _MINUS_ZERO if self.exponent == _ZERO else _ZERO)

        def __abs__(self) -> "Real":
            return -self if self.negative else self

        def __sub__(self, other: Any) -> "Real":
            if type(other) is not Real:
                other = convert(other)
            if other.mantissa:
                return self.__add__(make(-other.mantissa, other.exponent))
            return self if self.mantissa else self.__add__(-other)

        def __rsub__(self, other: Any) -> "Real":
            return (-self).__add__(other)

        def __rtruediv__(self, other: Any) -> "Real":
            return Real.of(other) / self

        __radd__ = __add__
        __rmul__ = __mul__

        # FORTRAN II compares by the sign of a difference.
        def __lt__(self, other: Any) -> bool:
            return self.__sub__(other).mantissa < 0

        def __le__(self, other: Any) -> bool:
            return self.__sub__(other).mantissa <= 0

        def __gt__(self, other: Any) -> bool:
            return self.__sub__(other).mantissa > 0

        def __ge__(self, other: Any) -> bool:
            return self.__sub__(other).mantissa >= 0

        def __eq__(self, other: object) -> bool:
            return not self - other if isinstance(other, Real | int | float) else NotImplemented

    Real.digits = digits
    zero = make(0, _ZERO)
    return Real
