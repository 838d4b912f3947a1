"""The columns in which an exported table carries its circuit, so that it can be compared again as it is."""

from dataclasses import dataclass

import numpy as np

from lab.analogy.comparing.comparison import Comparison
from lab.table_file import Table, parse_number
from solver.arrays import FloatArray

HOT_V, COLD_V, CURRENT_A, SHEET_OHMS, SUPPLY_V, ORDER = (
    "hot_V",
    "cold_V",
    "current_A",
    "sheet_ohms",
    "supply_V",
    "order",
)


@dataclass(frozen=True)
class StatedCircuit:
    """None where the table is silent. `supply` and `order` are as in `Readings`."""

    volts: tuple[float, float] | None = None
    current: float | None = None
    sheet_resistance: float | None = None
    supply: FloatArray | None = None
    order: FloatArray | None = None


def circuit_columns(comparison: Comparison) -> dict[str, FloatArray]:
    readings, (hot, cold) = comparison.readings, comparison.terminals
    values = {
        HOT_V: hot,
        COLD_V: cold,
        CURRENT_A: comparison.current,
        SHEET_OHMS: comparison.sheet_resistance,
        SUPPLY_V: readings.supply,
        ORDER: readings.order,
    }
    return {
        name: np.full(len(readings), np.nan if value is None else value) for name, value in values.items()
    }


def stated_circuit(table: Table, count: int) -> StatedCircuit:
    """`count` is the number of readings that the table has given."""
    heading = next((row for row in table.rows[:20] if {HOT_V, COLD_V} <= set(row.cells)), None)
    if heading is None:
        return StatedCircuit()
    rows = [row for row in table.rows[heading.line :] if row.numbers > 1]

    def column(name: str) -> FloatArray:
        cells = [row.cell(heading.cells.index(name)) for row in rows] if name in heading.cells else []
        return np.array([parse_number(cell) for cell in cells], dtype=np.float64)

    def value(name: str) -> float | None:
        known = (values := column(name))[np.isfinite(values)]
        return float(np.median(known)) if len(known) else None

    def series(name: str) -> FloatArray | None:
        return values if len(values := column(name)) == count and np.isfinite(values).all() else None

    hot, cold = value(HOT_V), value(COLD_V)
    volts = None if hot is None or cold is None else (hot, cold)
    return StatedCircuit(
        volts, value(CURRENT_A) or None, value(SHEET_OHMS) or None, series(SUPPLY_V), series(ORDER)
    )
