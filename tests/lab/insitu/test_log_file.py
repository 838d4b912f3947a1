"""Real exports against the figures listed with them, and one made-up log saved in many ways."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest

from lab.insitu import AmbiguousDates, Reading, Units, propose, read_log, select
from solver.errors import InputError

START, COUNT = datetime(2025, 1, 3, 22, 0), 60
TIMES = [START + timedelta(minutes=30 * row) for row in range(COUNT)]
FLUX, INSIDE, OUTSIDE = (np.round(mean + np.sin(np.arange(COUNT) / 3), 2) for mean in (20, 18, -5))
ROWS = list(zip(TIMES, FLUX.tolist(), INSIDE.tolist(), OUTSIDE.tolist(), strict=True))
HEAD = "time,q (W/m2),T_in (°C),T_out (°C)"
LINES = [f"{t},{q},{i},{o}" for t, q, i, o in ROWS]


@pytest.fixture
def read(tmp_path):
    def saved(lines, encoding="utf-8", **reading):
        (tmp_path / "log.csv").write_bytes("\r\n".join(lines).encode(encoding))
        return read_log(tmp_path / "log.csv", Reading(**reading))

    return saved


def assert_is_the_log(log, start=START, units=None):
    series = select(log, propose(log).zones[0], units)[0]
    assert log.start == start
    assert log.seconds == pytest.approx(1800 * np.arange(COUNT))
    assert np.array([series.flux, series.inside, series.outside]) == pytest.approx(
        np.array([FLUX, INSIDE, OUTSIDE])
    )


def means(log):
    return {channel.name: np.nanmean(channel.values) for channel in log.channels if channel.sound}


@pytest.mark.parametrize(
    ("name", "scans", "mean", "lowest", "highest", "overloads"),
    # In the first file, 104 and 120 each hold one +9.9E+37 beside the 257 and 265 negative ones listed.
    [("20C", 341, 20.247, 19.677, 21.013, [248, 258, 266]), ("60C", 27, 59.319, 58.745, 59.886, [10, 8, 13])],
)
def test_benchlink(shared, name, scans, mean, lowest, highest, overloads):
    log = read_log(shared(f"data/logger-exports/benchlink-34972a-{name}.csv"))
    sound = list(means(log).values())
    assert (log.format, len(log.seconds), str(log.start.date()), len(sound)) == (
        "BenchLink",
        scans,
        "2023-03-06",
        16,
    )
    assert [np.mean(sound), min(sound), max(sound)] == pytest.approx([mean, lowest, highest], abs=6e-4)
    flagged = {channel.name: channel.flags for channel in log.channels if channel.flags}
    assert flagged == {"102": ("open",), "104": ("open",), "117": ("implausible",), "120": ("open",)}
    opened = [channel for channel in log.channels if "open" in channel.flags]
    assert [channel.overloads for channel in opened] == overloads
    assert all(np.isnan(channel.values).all() for channel in opened)


def test_toa5(shared):
    log = read_log(shared("data/logger-exports/campbell-toa5-cr1000x-nan.dat"))
    assert (len(log.seconds), log.step, str(log.clock(log.seconds[-1]))) == (1000, 600, "2022-05-23 14:50:00")
    assert [after - before for before, after in log.gaps] == [4 * 3600]
    assert means(log)["Asp_temp_L"] == pytest.approx(14.274, abs=6e-4)


def test_hoboware(shared):
    log = read_log(shared("data/logger-exports/hoboware-4ch-ground.csv"))
    assert (len(log.seconds), str(log.start.date())) == (2640, "2024-07-20")
    assert list(means(log).values()) == pytest.approx([8.090, 3.787, -0.190, -1.164], abs=6e-4)
    assert [(np.isnan(channel.values).sum(), channel.flags) for channel in log.channels] == [(5, ())] * 4


@pytest.mark.parametrize(("name", "column", "first"), [("volts", 1, -16e-6), ("converted", 0, 22.145192)])
def test_picolog(shared, name, column, first):
    log = read_log(shared(f"data/logger-exports/picolog-adc24-typeT-{name}.csv"))
    assert (log.format, len(log.seconds), log.start, len(log.channels)) == ("PicoLog", 309, None, 9)
    assert (log.channels[column].unit, log.channels[column].values[0]) == ("mV", pytest.approx(1000 * first))


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%S+03:00",
        "%d.%m.%Y %H:%M",
        "%d.%m.%y %H:%M:%S",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M:%S %p",
        "%m/%d/%y %I:%M %p",
        "%y/%m/%d %H:%M:%S",
        "%d %b %Y %H:%M:%S",
        "%d-%b-%y %H:%M",
        "%Y-%m-%d,%H:%M",
    ],
)
def test_forms_of_time(read, form):
    head = "date," + HEAD if "," in form else HEAD
    assert_is_the_log(read([head, *(f"{t:{form}},{q},{i},{o}" for t, q, i, o in ROWS)]))


@pytest.mark.parametrize(
    ("heading", "write", "start"),
    [
        ("Time", lambda t: (t - datetime(1899, 12, 30)) / timedelta(days=1), START),
        ("unix", lambda t: (t - datetime(1970, 1, 1)).total_seconds(), START),
        ("elapsed (h)", lambda t: (t - START) / timedelta(hours=1), None),
        ("t_min", lambda t: (t - START) / timedelta(minutes=1), None),
        ("time", lambda t: f"{t:%H:%M}", None),
    ],
)
def test_times_without_a_written_date(read, heading, write, start):
    assert_is_the_log(
        read([HEAD.replace("time", heading), *(f"{write(t)},{q},{i},{o}" for t, q, i, o in ROWS)]), start
    )


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16", "utf-8-sig"])
def test_russian_excel_with_millivolts(read, encoding):
    head = ["Стена, ауд. 12", "", "№;Дата;Время;Тепломер, мВ;t пов в, °С;t пов н, °С"]
    rows = [
        f"{n};{t:%d.%m.%Y;%H:%M};" + f"{q * 0.05:.4f};{i};{o}".replace(".", ",")
        for n, (t, q, i, o) in enumerate(ROWS)
    ]
    log = read([*head, *rows, ";;Среднее;1;18;-5"], encoding)
    assert_is_the_log(log, units=Units({"": 50}))
    with pytest.raises(InputError, match="--sensitivity"):
        assert_is_the_log(log)


def test_a_row_of_units_with_fahrenheit_and_kelvins(read):
    rows = (f"{t}\t{q / 1000}\t{i * 1.8 + 32}\t{o + 273.15}" for t, q, i, o in ROWS)
    assert_is_the_log(read(["time\tHF\tTsi\tTse", "\tkW/m²\t°F\tK", *rows]))


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Date", "Time", *HEAD.split(",")[1:]), *((t.date(), t.time(), *rest) for t, *rest in ROWS)]:
        book.active.append(row)
    book.save(tmp_path / "log.xlsx")
    assert_is_the_log(read_log(tmp_path / "log.xlsx"))


@pytest.mark.parametrize(
    "lines",
    [
        LINES[::-1],
        LINES[:40] + [HEAD] + LINES[30:],
        LINES[30:] + LINES[:30],
        LINES[1::2] + LINES[::2],
        [LINES[1], LINES[0], *LINES[2:]],
    ],
)
def test_rows_out_of_order_or_repeated(read, lines):
    log = read([HEAD, *lines])
    assert_is_the_log(log)
    assert log.notes


@pytest.mark.parametrize(
    ("start", "change", "hours"), [(datetime(2024, 10, 26, 22), 10, -1), (datetime(2025, 3, 29, 22), 8, 1)]
)
def test_summer_time(read, start, change, hours):
    shifts = [start - START + timedelta(hours=hours * (row >= change)) for row in range(COUNT)]
    assert_is_the_log(
        read([HEAD, *(f"{t + by},{q},{i},{o}" for by, (t, q, i, o) in zip(shifts, ROWS, strict=True))]), start
    )


def test_one_ambiguous_day_is_asked_about(read):
    lines = [HEAD, *(f"{t:%d/%m/%Y %H:%M},{q},{i},{o}" for t, q, i, o in ROWS[4:40])]
    with pytest.raises(AmbiguousDates, match="--dates dmy: 2025-01-04; --dates mdy: 2025-04-01"):
        read(lines)
    assert read(lines, dates="mdy").start == datetime(2025, 4, 1)


@pytest.mark.parametrize(
    "cell", ["-9999", "9.9E+37", "NAN", "", "-127", "обрыв", "#N/A", "oops", "85", "1_0"]
)
def test_a_bad_reading_is_a_gap(read, cell):
    lines = [HEAD, *LINES[:20], f"{TIMES[20]},20,{cell},-5", *LINES[21:]]
    assert np.flatnonzero(np.isnan(read(lines).channels[1].values)).tolist() == [20]


def test_a_channel_that_sticks_is_cut_from_there(read):
    channel = read([HEAD, *LINES[:40], *(f"{t},{q},17.5,{o}" for t, q, i, o in ROWS[40:])]).channels[1]
    assert (channel.flags, np.isfinite(channel.values).sum()) == (("stuck",), 40)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([HEAD], "no rows"),
        ([HEAD, *(line.replace(".", ",") for line in LINES)], "line 2: there are more numbers"),
        (
            [HEAD, *LINES[:30], "time,T_in (°C),q (W/m2),T_out (°C)", *LINES[30:]],
            "line 32: the headings change",
        ),
        ([HEAD, *(f"{t:%Y-%m-%d %I:%M},{q},{i},{o}" for t, q, i, o in ROWS)], "goes back"),
        ([HEAD, *(f"{t.date()},{q},{i},{o}" for t, q, i, o in ROWS)], "share one time"),
        ([HEAD, *(f"{5 * n},{q},{i},{o}" for n, (t, q, i, o) in enumerate(ROWS))], "--time-unit"),
        ([HEAD, *LINES[:9], "2025-02-30 10:00:00,1,2,3"], "line 11: this date does not exist"),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused(read, lines, cause):
    with pytest.raises(InputError, match=cause):
        read(lines)


@pytest.mark.parametrize(
    ("headings", "roles"),
    [
        ("q;T air in;T air out", ("flux", "inside_air", "outside_air")),
        (
            "Поток;Температура воздуха в помещении;Температура наружной поверхности",
            ("flux", "inside_air", "outside"),
        ),
        ("CH1 (W/m2);CH2 (°C);CH3 (°C)", ("flux", "inside", "outside")),
        ("HeatFlux_Avg;TempInside_Avg;TempOutside_Avg", ("flux", "inside", "outside")),
    ],
)
def test_columns_are_proposed(read, headings, roles):
    log = read([f"time;{headings}", *(line.replace(",", ";") for line in LINES)])
    assert propose(log).zones[0].columns == dict(
        zip(roles, (channel.name for channel in log.channels), strict=True)
    )
