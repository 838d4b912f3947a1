"""Voltages probed on a model, wherever they came from."""

from dataclasses import dataclass

from solver.arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Readings:
    """`positions` are metres on the model. NaN in `volts` is a gap, or a traced point of unknown voltage.

    `flags` (why a reading is a gap) and `places` (where it stands in its file) are empty or one a reading.
    `lines` index the points of each traced isoline. `notes` say what was assumed in reading the file.
    `order` ranks the readings in time; without it they are taken to stand as they were read. `supply` is the
    voltage between the electrodes at each, where it was followed: its drift is already out of `volts`.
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

    def __len__(self) -> int:
        return len(self.volts)

    def place(self, index: int) -> str:
        return self.places[index] if self.places else f"№ {index + 1}"

    def listed(self, indices: IntArray, most: int = 5) -> str:
        """The places of the first few, for a message."""
        return "; ".join([self.place(index) for index in indices[:most]] + ["…"] * (len(indices) > most))
