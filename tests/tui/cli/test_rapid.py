"""`rapid` and its screen, on the published example and on frames made from the closed form."""

import numpy as np
import pytest
from scipy.special import erfcx
from textual.widgets import Input

from tui.app import TeplolabApp
from tui.wall.rapid_screen import RapidScreen

pytest_plugins = ["tests.economies"]

WALL = ("--thickness", "0,27", "--heat-capacity", 1023, "--density", 1683)
ROWS = "3600,-3.8,-4.8,10\n7200,-3.6,-4.25,9\n10800,-3.5,-3.9,11\n14400,-3.5,-3.9,11\n"
PUBLISHED = [2.642, 2.909, 2.791, 2.093]
RUSSIAN = "Время, ч;Поверхность, °C;Воздух, °C;α\n0;-1,8;-4,8;10\n1;-3,8;-4,8;10\n2;-3,6;-4,25;9\n"


@pytest.mark.parametrize(
    ("content", "flags", "count"),
    [(f"time (s),t_s,t_air,h\n{ROWS}".encode(), ("--initial", -1.8), 4), (RUSSIAN.encode("utf-16"), (), 2)],
)
def test_the_example_from_a_file(command, tmp_path, content, flags, count):
    (tmp_path / "series.csv").write_bytes(content)
    done = command("rapid", "series.csv", *WALL, *flags, "--json")
    assert [row["resistance"] for row in done.values["rows"]] == pytest.approx(PUBLISHED[:count], abs=5e-4)


@pytest.mark.parametrize(
    ("headings", "hour", "flags"),
    [
        ("τ, s;t_s0, °C;t_s, °C;t_air, °C;h, W/(m²·K)", 3600, ()),
        ("tau;t_s0;t_s;t_air;h", 3600, ()),
        ("τ;t0;t_s;t_a;h", 60, ("--time-unit", "мин")),
        ("τ, с;t_s0;t_s;t_air;α", 3600, ()),
        ("τ, ч;tп0, °С;tп, °С;tв, °С;α, Вт/(м²·°С)", 1, ()),
        ("Время, мин;Начальная температура;Температура поверхности;Температура воздуха;α, Вт/м2°С", 60, ()),
    ],
)
def test_the_example_typed_as_it_is_printed(command, tmp_path, headings, hour, flags):
    rows = [
        f"{hour * k};-1.8;{row.split(',', 1)[1].replace(',', ';')}" for k, row in enumerate(ROWS.split(), 1)
    ]
    (tmp_path / "series.csv").write_text("\n".join([headings, *rows]), encoding="utf-8")
    values = command("rapid", "series.csv", *WALL, *flags, "--json").values
    assert [row["resistance"] for row in values["rows"]] == pytest.approx(PUBLISHED, abs=5e-4)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("τ;t_s;t_air;h\n0;-2;-5;10\n60;-3;-5;10", "--time-unit"),
        ("τ, ч;tп;tв;α\n0;-2;20;10\n1;-3;20;10", "--air"),
    ],
)
def test_neither_minutes_nor_the_room_are_guessed(command, tmp_path, table, message):
    (tmp_path / "series.csv").write_text(table, encoding="utf-8")
    done = command("rapid", "series.csv", *WALL)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (WALL, "--initial"),
        (("--initial", -1.8), "--element"),
        ((*WALL, "--thickness", 270), "--thickness"),
        ((*WALL, "--initial", -1.8, "--air", "nothing"), "nothing"),
        ((*WALL, "--frames", "."), "0 frames"),
    ],
)
def test_what_is_missing_is_named(command, tmp_path, flags, message):
    (tmp_path / "series.csv").write_text(f"time (s),t_s,t_air,h\n{ROWS}", encoding="utf-8")
    done = command("rapid", "series.csv", *flags)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


@pytest.fixture
def survey(tmp_path):
    """Eleven frames of a wall of R = 2 with a patch of R = 1, and one dead pixel."""
    resistance = np.full((6, 8), 2.0)
    resistance[1:3, 4:7] = 1
    (tmp_path / "frames").mkdir()
    for place in range(11):
        frame = -8 * (1 - erfcx(10 * np.sqrt(place * 1800 * resistance / (0.27 * 1023 * 1683))))
        frame[5, 0] = -273
        rows = [";".join(f"{value:.3f}".replace(".", ",") for value in row) for row in frame]
        text = "File:;IR.jpg\nEmissivity;0,9\n\nFrame 1;" + "\n;".join(rows)
        (tmp_path / "frames" / f"IR_{place}.csv").write_text(text, encoding="utf-8")
    lines = "".join(f"{place * 30},-8\n" for place in range(11))
    (tmp_path / "air.csv").write_text(f"time (min),air (°C)\n{lines}", encoding="utf-8")
    return resistance


@pytest.mark.usefixtures("undrawn")
def test_frames_give_a_map(command, tmp_path, survey):
    done = command("rapid", "air.csv", "--frames", "frames", "--h", 10, *WALL, "--out", "out", "--json")
    assert done.values["map"]["fixed_share"] == 47 / 48
    found = np.genfromtxt(tmp_path / "out" / "resistance-map.csv", delimiter=",", skip_header=1)[:, 1:]
    survey[5, 0] = np.nan
    assert found == pytest.approx(survey, rel=0.003, nan_ok=True)
    assert "Map of the resistance" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


async def test_the_screen_maps_the_frames_and_names_a_bad_number(tmp_path, survey):
    app, screen = TeplolabApp(folder=tmp_path), RapidScreen()
    screen.typed |= {"series": str(tmp_path / "air.csv"), "frames": str(tmp_path / "frames"), "h": "ten"}
    screen.typed |= {"thickness": "0,27", "heat_capacity": "1023", "density": "1683"}
    async with app.run_test() as pilot:
        await app.push_screen(screen)
        await pilot.press("f5")
        await screen.workers.wait_for_complete()
        assert "“ten”" in screen.query_one("#result").text
        screen.query_one("#h", Input).value = "10"
        await pilot.press("f5")
        await screen.workers.wait_for_complete()
        assert "R = 2.00" in screen.query_one("#result").text


def test_a_warning_is_printed_once(command, tmp_path):
    (tmp_path / "series.csv").write_text(RUSSIAN, encoding="utf-8")
    done = command("rapid", "series.csv", *WALL)
    assert (done.stdout + done.stderr).count("Confirm it with a heat-flux plate") == 1
    assert "dmy (31.12.25)" in command("rapid", "series.csv", *WALL, "--dates", "day").stderr
