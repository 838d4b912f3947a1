"""Voltages probed on a model, wherever they came from."""

from dataclasses import dataclass
from gettext import gettext as _

from lab.language import number
from solver.arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Readings:
    """`positions` are metres on the model. NaN in `volts` is a gap, or a traced point of unknown voltage.

    `flags` (why a reading is a gap) and `places` (where it stands in its file) are empty or one a reading.
    `lines` index the points of each traced isoline. `notes` say what was assumed in reading the file.
    `order` ranks the readings in time; without it they are taken to stand as they were read. `supply` is the
    voltage between the electrodes at each, where it was followed: its drift is already out of `volts`.
    `numbers` are those that the screens give the points; without them the readings count from 1.
    """

    positions: FloatArray
    volts: FloatArray
    flags: tuple[str, ...] = ()
    lines: tuple[IntArray, ...] = ()
    virtual: bool = False
    source: str = ""
    places: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    order: FloatArray | None = None
    supply: FloatArray | None = None
    numbers: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.volts)

    def number(self, index: int) -> int:
        return self.numbers[index] if self.numbers else index + 1

    def place(self, index: int) -> str:
        return self.places[index] if self.places else f"№ {self.number(index)}"

    def located(self, index: int) -> str:
        """Its place in the list, and on the model."""
        x, y = (number(1000 * value, ".1f") for value in self.positions[index])
        return _("{place} at x {x}, y {y} mm").format(place=self.place(index), x=x, y=y)

    def listed(self, indices: IntArray, most: int = 5) -> str:
        """The places of the first few, for a message."""
        return "; ".join([self.located(index) for index in indices[:most]] + ["…"] * (len(indices) > most))
