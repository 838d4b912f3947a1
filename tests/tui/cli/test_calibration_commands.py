import csv
import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

LINE = "reading,reference\n0.01,0\n1.012,1\n2.009,2\n3.011,3\n"


def points(text, encoding="utf-8"):
    Path("points.csv").write_bytes(text.encode(encoding))
    return "points.csv"


@pytest.mark.parametrize(
    ("words", "key", "expected"),
    [
        ("ТХА --emf 3,000 --cold-junction 25", "temperature", 97.68),
        ("L --temperature 100 --cold-junction 20", "emf", 6.862 - 1.290),
        ("Pt100 --ohms 139.505 --leads 1", "temperature", 100),
        ("Pt100 --temperature 100 --r0 100.1", "ohms", 138.505 * 1.001),
        ("NTC --ohms 4700 --beta 3950 --r25 4700", "temperature", 25),
        ("тепломер --emf 0.98 --factor 20 --temperature-coefficient 0.1 --plate-temperature 0", "flux", 20),
    ],
)
def test_sensor(command, words, key, expected):
    """From the ITS-90, GOST and IEC 60751 tables, and closed forms."""
    assert command("sensor", *words.split(), "--json").values[key] == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    "words",
    [
        *("K --emf 60", "K --ohms 100", "K", "Q --emf 1", "K --emf 1 --temperature 3", "plate --emf 1"),
        *("Pt100 --ohms 100 --cold-junction 20", "50M --ohms 100", "K --emf 1 --cold-junction 5000"),
        *("Pt100 --ohms 100 --r0 0", "B --emf 0.1", "NTC --ohms 0"),
    ],
)
def test_sensor_refuses(command, words):
    done = command("sensor", *words.split(), "--json")
    assert done.returncode == 2 and list(done.values) == ["error"]


def test_nist_certified_values(command, shared):
    norris = command("calibrate", shared("data/calibration/nist-norris.dat"), "--json").values
    flags = ("--reading", "load", "--reference", "deflection", "--degree", 2, "--json")
    pontius = command("calibrate", shared("data/calibration/nist-pontius.csv"), *flags).values
    certified = [
        (norris["coefficients"], [-0.262323073774029, 1.00211681802045]),
        (norris["uncertainties"], [0.232818234301152, 4.29796848199937e-4]),
        ([norris["residual_sd"], norris["r_squared"]], [0.884796396144373, 0.999993745883712]),
        (pontius["coefficients"], [6.73565789473684e-4, 7.32059160401003e-7, -3.16081871345029e-15]),
        (pontius["uncertainties"], [1.07938612033077e-4, 1.57817399981659e-10, 4.86652849992036e-17]),
        ([pontius["residual_sd"], pontius["r_squared"]], [2.05177424076185e-4, 0.999999900178537]),
    ]
    for found, expected in certified:
        assert found == pytest.approx(expected, rel=1e-11, abs=0)


def test_gum_h3_from_its_column_of_corrections(command, shared):
    file = shared("data/calibration/gum-h3-thermometer.csv")
    values = command("calibrate", file, "--at", 30, "--about", 20, "--json").values
    (at_30,) = values["predictions"]
    assert (at_30["correction"], at_30["fit_uncertainty"]) == pytest.approx((-0.149377, 0.004139), abs=5e-7)
    assert values["coefficients"] == pytest.approx([20 - 0.171204, 1.0021827], abs=5e-7)
    assert at_30["extrapolated"] and values["unit"] == "degC"


def test_the_picolog_volts_give_their_authors_temperatures(command, shared):
    volts, converted = (
        shared(f"data/logger-exports/picolog-adc24-typeT-{x}.csv") for x in ("volts", "converted")
    )
    junction = (
        "--junction-column",
        "Single-ended 12",
        "--junction-sensor",
        "Pt1000",
        "--divider",
        2.5,
        89900,
    )
    values = command("sensor", "T", "--log", volts, *junction, "--json").values
    theirs = np.loadtxt(converted, delimiter=",", skiprows=1, usecols=range(1, 10), encoding="utf-8")
    assert np.abs(np.array(list(values["columns"].values())).T - theirs).max() < 0.03


def test_a_reading_out_of_range_in_a_log_is_a_gap(command):
    log = points("time,wall (mV),junction (°C)\n10:00:00,3.0,25\n10:00:10,70,25\n10:00:20,0,21\n")
    values = command("sensor", "K", "--log", log, "--junction-column", "junction", "--json").values
    assert values["columns"]["wall"] == [pytest.approx(97.68, abs=0.005), None, pytest.approx(21)]
    assert "outside the range" in values["warnings"][0]
    rows = list(csv.reader(Path(values["file"]).read_text(encoding="utf-8-sig").splitlines()))
    assert rows[2] == ["10", "25", ""]


def test_the_benchlink_runs_match_16_channels_and_reject_four(command, shared):
    from lab.calibrations import Kind, Subject, in_force
    from lab.insitu.log_file import read_log

    logs = [shared(f"data/logger-exports/benchlink-34972a-{level}C.csv") for level in (20, 60)]
    values = command("calibrations", "match", *logs, "--instrument", "logger", "--save", "--json").values
    assert list(values["rejected"]) == ["102", "104", "117", "120"] and len(values["matched"]) == 16
    for log, spread in zip(map(read_log, logs), (0.35, 0.01), strict=True):
        corrected = [
            np.median(in_force(Subject(Kind.THERMOMETER, "", "logger", int(c.name))).correct(c.values).value)
            for c in log.channels
            if c.name in values["matched"]
        ]
        assert np.ptp(corrected) < spread + 0.02


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Опыт 3\n№;Эталон, В;Показание, В\n1;1,0;0\n2;3,0;1\n3;;1,5\n4;5,0;2\n", "cp1251"),
        ("# bench\n0 1\n1 3\n2 5\n", "utf-8"),
        ("Reference\tReading\tnote\n1\t0\tzero\n3\t1\t\n5\t2\ttop\n", "utf-16"),
    ],
)
def test_layouts_of_points(command, text, encoding):
    assert command("calibrate", points(text, encoding), "--json").values["coefficients"] == pytest.approx(
        [1, 2]
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no points"),
        ("reading,reference\n1,2\n", "Too few points"),
        ("reading,reference\n1,2\n2,x4\n3,6\n4,8\n", "line 3"),
        ("1,o2\n2,4\n3,6\n4,8\n", "line 1"),
        ("time,deflection\n1,2\n2,4\n3,6\n", "--reading"),
        ("reading,reference\n1,5,2,5\n2,5,4,5\n3,5,6,5\n", "decimal commas"),
    ],
)
def test_bad_points(command, text, cause):
    done = command("calibrate", points(text))
    assert done.returncode == 2 and cause in done.stderr


def test_two_points_give_their_line_with_no_uncertainty_and_stay_out_of_the_register(command):
    """The line through (0.5, 0) and (100.5, 99)."""
    file = points("reading,reference\n0.5,0\n100.5,99\n")
    done = command("calibrate", file, "--at", 50.5, "--tolerance", 1, "--json")
    assert done.values["coefficients"] == pytest.approx([-0.495, 0.99]) and "is unknown" in done.stderr
    assert (done.values["uncertainties"], done.values["residual_sd"]) == ([None, None], None)
    (middle,) = done.values["predictions"]
    assert middle["value"] == pytest.approx(49.5) and middle["expanded"] is middle["coverage_factor"] is None
    assert done.values["as_left"]["decision"] is None
    assert "50.5 → 49.5\n" in command("calibrate", file, "--at", 50.5, "--out", "fit").stdout
    for flags in (("--degree", 2), ("--save", "--kind", "thermometer", "--sensor", "T-1")):
        refused = command("calibrate", file, *flags)
        assert refused.returncode == 2 and "Too few points" in refused.stderr


def test_the_budget_takes_its_inputs_and_an_outlier_is_named(command):
    flags = ("--reference-uncertainty", 0.02, "--coverage", 2, "--resolution", 0.012, "--other", "bath=0.03")
    budget = command("calibrate", points(LINE), *flags, "--at", 1, "--json").values["predictions"][0][
        "budget"
    ]
    expected = (0.01, 0.012 / 12**0.5, 0.03)
    assert (budget["reference"], budget["resolution"], budget["bath"]) == pytest.approx(expected, rel=1e-3)
    assert "no scatter" in command("calibrate", points("reading,reference\n0,0\n1,2\n2,4\n")).stderr
    rows = "".join(f"{x},{x + 0.001 * (-1) ** x + (x == 4)}\n" for x in range(9))
    assert "line 6" in command("calibrate", points("reading,reference\n" + rows)).stderr


def test_a_sensor_through_the_register_to_its_certificate(command):
    add = (
        "calibrations",
        "add",
        points(LINE),
        "--kind",
        "thermometer",
        "--sensor",
        "<T1>",
        "--virtual",
        "--json",
    )
    command(*add, "--date", "31.01.2020", "--months", 1)
    (listed,) = command("calibrations", "--json").values["entries"]
    assert (listed["due"], listed["status"], listed["virtual"]) == ("2020-02-29", "overdue", True)
    number = command(*add, "--tolerance", 0.005, "--rule", "guard-band", "--detail", "place=Room 1").values[
        "id"
    ]
    shown = command("calibrations", "show", number[:6], "--json").values
    assert [each["status"] for each in shown["history"]] == ["superseded", "in-force"]
    assert shown["as_left"]["decision"] == "undecided"
    assert "Guard band" in command("calibrations", "show", number).stdout
    assert command("calibrations", "certificate", number, "--detail", "place=Room 2").returncode == 2
    written = command("calibrations", "certificate", number, "--detail", "customer=Group 1", "--json").values
    page = Path(written["report"]).read_text(encoding="utf-8")
    contents = [
        *("Laboratory and its address", "Room 1", "Group 1", "Authorised by", "Date of issue", "&lt;T1&gt;"),
        *("Condition of the item", "Departures from the method", "Date of receipt", "Coverage factor k"),
        *("Error as found", "Error as left", "only to the item", "Ambient conditions", "Traceability"),
        *("Decision rule", "no claim of accreditation", "End of certificate", "Virtual instruments"),
    ]
    assert [text for text in contents if text not in page] == [] and page.count("<img") == 2
    for _backup in range(2):
        assert command("calibrations", "export", "all.json", "--json").values["exported"] == 2
    assert command("calibrations", "--json", "import", "all.json").values == {"added": 0, "already_held": 2}
    assert command("calibrations", "import", "points.csv").returncode == 2


def test_a_calibration_is_found_by_its_sensor(command):
    """The second name has a Cyrillic Т."""
    add = ("calibrations", "add", points(LINE), "--json", "--sensor")
    command(*add, "T-1", "--kind", "thermometer", "--date", "31.01.2020")
    newer = command(*add, "T-1", "--kind", "thermometer").values["id"]
    assert command("calibrations", "show", "т-1", "--json").values["id"] == newer
    command(*add, "T-1", "--kind", "channel")
    assert newer[:8] in command("calibrations", "withdraw", "T-1", "--reason", "slip").stderr
    assert len(command("calibrations", "--json").values["entries"]) == 2


@pytest.mark.parametrize(
    ("kind", "text", "warning"),
    [
        ("thermometer", "reading,reference\n100,0\n119.4,50\n138.5,100\n", "a gain of 2.597"),
        ("flux-plate", LINE.replace("reading,reference", "reading (°C),reference (°C)"), "neither"),
        ("channel", LINE.replace("reading,reference", "reading (mV),reference (mV)"), "in volts"),
        ("thermometer", "reading (ohm),reference\n100,0\n119.4,50\n138.5,100\n", ""),
    ],
)
def test_units_that_do_not_suit_the_kind_are_told(command, kind, text, warning):
    told = command("calibrate", points(text), "--kind", kind, "--sensor", "S", "--json").values["warnings"]
    assert len(told) == bool(warning) and warning in "".join(told)


def test_paper_is_added_shown_and_certified(command):
    added = command("calibrations", "add-paper", "roll", "--along", 5000, "--across", 5500, "--json").values
    assert added["anisotropy"]["value"] == pytest.approx(1.1)
    assert "1.100 ± 0.030" in command("calibrations", "show", added["id"]).stdout
    assert command("calibrations", "certificate", added["id"]).returncode == 0


@pytest.mark.parametrize(
    ("along", "across", "warning"),
    [(2.0, 2.2, "kilohms"), (2000, 22000, "anisotropy of 11"), (2000, 2200, "")],
)
def test_strips_that_are_no_paper_are_told(command, along, across, warning):
    words = ("calibrations", "add-paper", "roll", "--along", along, "--across", across, "--json")
    assert command(*words).returncode == (2 if warning else 0)
    done = command(*words, "--force")
    assert len(done.values["warnings"]) == bool(warning) and warning in done.stderr


BATH = "показание, °C;эталон, °C\n0,24;0,0\n10,43;10,1\n20,27;19,9\n30,55;30,1\n40,49;40,0\n"
AS_T1 = ("--kind", "thermometer", "--sensor", "T-1")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        (BATH.replace("20,27", "202,7"), ("calibrations", "add")),
        (BATH.replace("20,27", "22,07"), ("calibrate", "--save")),
        (BATH.replace("19,9", "199"), ("calibrations", "add", "--model", "offset")),
        ("показание, мВ;эталон, °C\n0;0\n4,0;10\n0,8;20\n1,2;30\n", ("calibrations", "add")),
    ],
)
def test_a_slip_in_the_points_replaces_nothing_unless_forced(command, typed, words):
    good = command("calibrations", "add", points(BATH), *AS_T1, "--json").values["id"]
    refused = command(*words, points(typed), *AS_T1)
    assert refused.returncode == 2 and "--force" in refused.stderr
    assert [each["id"] for each in command("calibrations", "list", "--all", "--json").values["entries"]] == [
        good
    ]
    assert command(*words, "points.csv", *AS_T1, "--force", "--json").values["id"]


@pytest.mark.parametrize(("answer", "filed"), [("\n", 0), ("", 0), ("да\n", 1)])
def test_a_terminal_is_asked_about_a_slip(command, monkeypatch, answer, filed):
    keyboard = io.StringIO(answer)
    keyboard.isatty = lambda: True
    monkeypatch.setattr("sys.stdin", keyboard)
    assert "anyway?" in command("calibrations", "add", points(BATH.replace("20,27", "202,7")), *AS_T1).stderr
    assert len(command("calibrations", "list", "--json").values["entries"]) == filed


def test_a_guided_slip_is_not_filed_by_yes_and_a_reading_is_not_blamed_on_it(command, monkeypatch):
    words = ("calibrations", "guide", "paper", "--handheld", "--name", "roll", "--strips", 1, "--yes")
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    ended = command(*words, "--json").values["error"]
    assert "has to be typed" in ended and "--yes" not in ended
    monkeypatch.setattr("sys.stdin", io.StringIO("12,1\n12,9\n"))
    refusal = command(*words, "--json").values["error"]
    assert "kilohms" in refusal and not command("calibrations", "list", "--json").values["entries"]
    resumed = command(
        "calibrations", "guide", "--resume", refusal.split('"')[1], "--yes", "--force", "--json"
    )
    assert resumed.values["filed"]


def test_an_export_is_not_given_another_formats_name(command):
    done = command("calibrations", "export", "x.XLSX")
    assert done.returncode == 2 and "x.json" in done.stderr and not Path("x.XLSX").exists()


def test_printed_coefficients_are_short_and_still_give_the_curve(command):
    """Against NumPy's fit. Far from zero the two are so correlated that rounding each by its u would not."""
    x = np.array([1000.0, 1001, 1002, 1003, 1004])
    y = x + [0.013, -0.008, 0.021, 0.002, 0.017]
    table = "reading,reference\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True))
    lines = command("calibrate", points(table)).stdout.splitlines()
    a0, a1 = (next(line.split()[1] for line in lines if line.startswith(name)) for name in ("a0", "a1"))
    assert len(a1) <= 9
    assert float(a0) + float(a1) * x == pytest.approx(np.polyval(np.polyfit(x, y, 1), x), abs=2e-4)


@pytest.mark.parametrize(("typed", "kept"), [("В", "V"), ("мВ", "mV"), ("Ом", "ohm"), ("°C", "degC")])
def test_the_units_that_the_russian_hints_name_are_understood(command, typed, kept):
    assert (
        command("calibrate", points(LINE), "--reading-unit", typed, "--json").values["reading_unit"] == kept
    )


def test_the_guide_names_its_procedures_without_numpy(command):
    words = [sys.executable, "-X", "importtime", "-m", "tui", "calibrations", "guide", "--help"]
    done = subprocess.run(words, capture_output=True)
    assert b"channel|bath|plate|probe|paper" in done.stdout and b"numpy" not in done.stderr
    assert "Choose a procedure: channel, bath" in command("calibrations", "guide", "--json").values["error"]
