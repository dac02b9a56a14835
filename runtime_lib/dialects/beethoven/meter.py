"""The time signature, as a score gives it."""

from fractions import Fraction

from runtime_lib import pickling, signatures
from runtime_lib.dialects.beethoven.notes import QUARTER
from runtime_lib.errors import MusicError


@pickling.stored(n="n", d="d")
class Meter:
    """`n` notes of duration `d` to the measure."""

    def __init__(self, n: int = 4, d: Fraction = QUARTER) -> None:
        self.n, self.d = n, d

    def signature(self) -> signatures.Meter:
        """As it is printed: two dotted quarters are 6/8."""
        count, unit = self.n * self.d.numerator, self.d.denominator
        if not 0 < count < 256 or unit not in signatures.NOTE_VALUES:
            raise MusicError(
                f"{self} cannot be written as a time signature",
                help="give a count and a plain duration,"
                " such as `{3, 1/4}` or `{6, 1/8}`",
            )
        return signatures.Meter(count, unit)

    def copy(self) -> "Meter":
        return Meter(self.n, self.d)

    def become(self, other: "Meter") -> None:
        self.n, self.d = other.n, other.d

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Meter) and vars(self) == vars(other)

    def __str__(self) -> str:
        return f"{{{self.n}, {self.d.numerator}/{self.d.denominator}}}"

    def __repr__(self) -> str:
        return f"Meter({self.n}, {self.d!r})"
