"""A logger's table whose readings never change."""

from datetime import datetime, timedelta


def steady_log(path, headings, values, rows=10):
    times = (datetime(2025, 2, 3) + timedelta(minutes=30 * row) for row in range(rows))
    path.write_text(
        "\n".join([f"time,{headings}", *(f"{t:%d/%m/%Y %H:%M},{values}" for t in times)]), "utf-8"
    )
    return path
