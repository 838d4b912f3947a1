import io

import pytest

from tests.tui.steady_log import steady_log

pytest_plugins = ["tests.economies"]

UCL = "data/wall-heat-flux/ucl-office-wall.csv"
ELEMENT = """
norm = "snip-23-02-2003"
building = "residential"
element = "wall"
indoor = { temperature = 20, humidity = 55 }
climate = { design_temperature = -29, heating_days = 207, heating_temperature = -4.5 }
layers = [{ name = "block", thickness = 0.4, conductivity = 0.2, density = 600, heat_capacity = 840 }]
"""


@pytest.mark.usefixtures("undrawn")
def test_the_office_wall_of_gori_et_al_2017(command, shared, tmp_path):
    done = command("insitu", shared(UCL), "--capacity", 326, "--out", tmp_path, "--json")
    values = done.values
    assert (values["samples"], values["resistance"]) == (864, pytest.approx(0.3715, abs=5e-5))
    assert values["corrected_resistance"] == pytest.approx(0.3875, abs=1e-4)
    assert values["dynamic_resistance"] == pytest.approx(0.426, rel=0.02)
    assert values["resistance"] + values["uncertainty"] > 0.426
    assert values["conditions"] == {
        "duration": True,
        "last_day": True,
        "two_thirds": True,
        "stored_heat": False,
    }
    assert values["converged"] is False
    assert "was storing heat" in done.stderr
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("Convergence:", "Budget of R", "NOT converged", "recalled"))


def test_the_office_wall_by_its_inner_flux_alone(command, shared):
    done = command("insitu", shared(UCL), "--flux", "Q_in", "--inside", "T_int", "--outside", "5", "--json")
    assert done.values["dynamic_resistance"] == pytest.approx(0.426, rel=0.05)
    assert done.values["conditions"]["stored_heat"] is None
    assert done.values["converged"] is False  # the average is 13 % below the published value
    assert "--outer-flux" in done.stderr


def test_zones_are_reduced_and_set_beside_the_design(command, tmp_path):
    log = steady_log(tmp_path / "log.csv", "q1 (mV),q2 (mV),s1,s2,so,ai,ao", "0.5,1,18,17,-9,20,-10", 100)
    (tmp_path / "wall.toml").write_text(ELEMENT, encoding="utf-8")
    zones = ("--zone", "field", 8, "q1", "s1", "so", "--zone", "joint", 2, "q2", "s2", "so")
    plates = ("--sensitivity", "q1=50", "--plate-factor", "q2=20")
    air = ("--inside-air", "ai", "--outside-air", "ao")
    values = command("insitu", log, *zones, *plates, *air, "--element", "wall.toml", "--json").values
    assert [zone["resistance"] for zone in values["zones"]] == pytest.approx([2.7, 1.3])
    assert [zone["air_to_air_resistance"] for zone in values["zones"]] == pytest.approx([3, 1.5])
    assert values["reduced_resistance"] == pytest.approx(10 / (8 / 3 + 2 / 1.5))
    assert values["designed_resistance"] == pytest.approx(1 / 8.7 + 2 + 1 / 23)
    assert values["required_resistance"] == pytest.approx(0.00035 * 24.5 * 207 + 1.4, abs=0.01)
    assert values["checks"]["required"]["passed"] is False


def test_a_pipe_is_refused_what_a_terminal_is_asked(command, tmp_path, monkeypatch):
    log = steady_log(tmp_path / "log.csv", "q (W/m2),A (°C),B (°C),C (°C)", "10,20,18,-2")
    assert "--dates" in command("insitu", log).stderr
    refused = command("insitu", log, "--dates", "dmy")
    assert (refused.returncode, "--inside, --outside" in refused.stderr) == (2, True)
    listed = command("insitu", log, "--dates", "dmy", "--list", "--json").values
    assert [channel["mean"] for channel in listed["channels"]] == [10, 20, 18, -2]
    monkeypatch.setattr("tui.cli.insitu.on_terminal", lambda: True)
    monkeypatch.setattr("sys.stdin", io.StringIO("mdy\n\n\nnone such\nB\n\n\n\n"))
    asked = command("insitu", log).stdout
    assert "from 2025-03-02" in asked
    assert "surface to surface: 2" in asked


def test_a_film_needs_no_heat_capacity_and_a_layer_without_one_is_named(command, tmp_path):
    log = steady_log(tmp_path / "log.csv", "q (W/m2),inside (°C),outside (°C)", "10,18,-2", 150)
    film = '{ name = "film", thickness = 0.0002, vapour_resistance = 7.3 }, '
    (tmp_path / "wall.toml").write_text(ELEMENT.replace("layers = [", f"layers = [{film}"), encoding="utf-8")
    values = command("insitu", log, "--element", "wall.toml", "--json").values
    assert (values["conditions"]["stored_heat"], values["corrected_resistance"]) == (True, pytest.approx(2))
    refused = command("log", "--element", "penza-brick")
    assert (refused.returncode, "not known: plaster; brickwork; render" in refused.stderr) == (2, True)


# 20 °C and −10 °C by the tables of IEC 60584-1 (type K: 0.798 and −0.392 mV; 1.000 at 25 °C) and IEC 60751.
@pytest.mark.parametrize(
    ("headings", "values", "flags"),
    [
        ("tв (мВ),tн (мВ)", "0.798,-0.392", ("--thermometer", "ТХА", "--cold-junction", "0")),
        ("T_in (uV),T_out (uV),CJ (°C)", "-202,-1392,25", ("--thermometer", "K", "--cold-junction", "CJ")),
        ("T_in (Ohm),T_out (Ohm)", "107.79,96.09", ("--thermometer", "Pt100")),
        ("T_in (kOhm),T_out (kOhm)", "1.0779,0.9609", ("--thermometer", "Pt1000")),
    ],
)
def test_temperatures_logged_as_signals(command, tmp_path, headings, values, flags):
    log = (steady_log(tmp_path / "log.csv", f"q (W/m2),{headings}", f"10,{values}"), "--dates", "dmy")
    for count in range(0, len(flags), 2):
        refused = command("insitu", *log, *flags[:count])
        assert (refused.returncode, flags[count] in refused.stderr) == (2, True), refused.stderr
    assert command("insitu", *log, *flags, "--json").values["resistance"] == pytest.approx(3, abs=0.003)


def test_a_zone_can_have_an_outer_plate(command, tmp_path):
    log = steady_log(tmp_path / "log.csv", "q1,q2,qe,s1,s2,so", "10,20,16,18,17,-9")
    zones = ("--dates", "dmy", "--zone", "a", 8, "q1", "s1", "so", "--zone", "b", 2, "q2", "s2", "so")
    values = command("insitu", log, *zones, "--zone-outer-flux", "b", "qe", "--json").values
    assert [zone["conditions"]["stored_heat"] for zone in values["zones"]] == [None, False]
    assert command("insitu", log, *zones, "--zone-outer-flux", "c", "qe").returncode == 2


def test_a_burst_of_false_readings_is_cut_out(command, tmp_path):
    """A DS18B20 reads 85 °C after each reset."""
    rows = [
        f"{10 * row},{10 + row % 2 / 10},{85 if row % 30 in (9, 10, 11) else 18},-2.1" for row in range(120)
    ]
    (tmp_path / "log.csv").write_text("\n".join(["time (min),q,Ti (°C),Te (°C)", *rows]), encoding="utf-8")
    done = command("insitu", "log.csv", "--json")
    assert (done.values["resistance"], "spikes" in done.stderr) == (pytest.approx(2, abs=0.005), True)


def test_sensors_in_rows_of_their_own_and_the_norms_symbols_for_air(command, tmp_path):
    rows = [f"{600 * k};10;;\n{600 * k + 2};;20;\n{600 * k + 4};;;-10" for k in range(20)]
    (tmp_path / "log.csv").write_text("\n".join(["время, с;q;tв;tн", *rows]), encoding="utf-8")
    values = command("insitu", "log.csv", "--json").values
    assert (values["samples"], values["between"]) == (20, "air")
    assert values["resistance"] == values["air_to_air_resistance"] == pytest.approx(3)


@pytest.mark.parametrize(
    ("headings", "words", "between", "guessed"),
    [
        ("Т внутри,Т снаружи", (), "surfaces", True),
        ("tв,tн", (), "air", True),
        ("tв,tн", ("--inside", "tв", "--outside", "tн"), "air", True),
        ("tв,tн", ("--zone", "a", 1, "q", "tв", "tн"), "air", True),
        ("tв,tн", ("--between", "surfaces"), "surfaces", False),
        ("tв,tн", ("--between", "surfaces", "--inside-air", "tв"), "mixed", False),
        ("Т внутри,Т снаружи", ("--between", "air"), "air", False),
        ("Т внутри,Т снаружи", ("--inside", "Т внутри", "--outside", "Т снаружи"), "surfaces", False),
        ("τв,τн", (), "surfaces", False),
        ("воздух внутри,воздух снаружи", (), "air", False),
    ],
)
def test_air_or_surface_is_told_as_a_guess_until_someone_says(
    command, tmp_path, headings, words, between, guessed
):
    log = steady_log(tmp_path / "log.csv", f"q,{headings}", "10,20,-10")
    values = command("insitu", log, "--dates", "dmy", *words, "--json").values
    assert values["between"] == between
    assert any("GUESS" in each and "--between" in each for each in values["warnings"]) == guessed


@pytest.mark.parametrize(("days", "met"), [(7, False), (15, True)])
def test_the_terminal_tells_gosts_days_from_isos_conditions(command, tmp_path, days, met):
    """R = 30 K / 10 W/m², printed to the second digit of its uncertainty."""
    log = steady_log(tmp_path / "log.csv", "q,τв,τн", "10,20,-10", 48 * days)
    told = command("insitu", log, "--dates", "dmy").stdout
    assert "Converged" in told and "surface to surface: 3.00 ± 0." in told
    assert f"GOST: days of the test: condition {'' if met else 'NOT '}met" in told
    assert ("not a result by GOST" in told) != met


def test_proposed_columns_are_listed_once(command, tmp_path):
    rows = [f"{600 * step},10,18,-2" for step in range(200)]
    heading = "time (s),heat flux,inner surface,outer surface"
    (tmp_path / "log.csv").write_text("\n".join([heading, *rows]), encoding="utf-8")
    done = command("insitu", "log.csv")
    assert "Proposed columns:" in done.stdout and (done.stdout + done.stderr).count(": heat flux\n") == 1
