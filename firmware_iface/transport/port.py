"""What every kind of port offers."""

from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class SerialSettings:
    baud: int
    data_bits: int = 8
    parity: str = "N"
    stop_bits: int = 1
    xon_xoff: bool = False

    def __str__(self) -> str:
        return f"{self.baud} {self.data_bits}{self.parity}{self.stop_bits}" + " XON/XOFF" * self.xon_xoff

    @property
    def seconds_per_byte(self) -> float:
        return (1 + self.data_bits + (self.parity != "N") + self.stop_bits) / self.baud


class Port(Protocol):
    """An open connection. Its methods raise `LinkLost`, whatever the library beneath raises."""

    def write(self, data: bytes) -> None: ...

    def read(self, timeout: float) -> bytes:
        """Some bytes, as soon as there are any; none if `timeout` seconds pass first."""

    def discard(self) -> None:
        """Drop what has arrived, without asking the device to talk."""

    def close(self) -> None: ...
