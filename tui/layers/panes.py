"""What the layer editor shows of a variant: its layers, its verdicts and plots, and its rivals."""

import re
from collections.abc import Sequence
from dataclasses import replace
from gettext import gettext as _

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widget import Widget
from textual.widgets import DataTable, Static

from lab.catalogue.finding import material_name, without_ids
from lab.language import current_language, number
from lab.layer_study import Variant, comparison_rows
from lab.layer_study.comparison import PLOTS, bare_inequality
from lab.norms.typed_values import value_at
from lab.working.text import not_made_line, warnings
from solver.norms.element.input_names import named_input
from solver.working import Calculation, Chart
from tui.layers.fields import holds_words, in_form_words
from tui.layers.keys import view_titles
from tui.page import WIDE, Words
from tui.plain_text import plain
from tui.widgets.chart_view import ChartView

_MARKS = {True: ("√", "#5fd068"), False: ("×", "bold #ff6b5e"), None: (" ", "")}
ROOMY = 36
"""The height of a terminal that has room for two plots."""
NARROWEST_PLOT = 38


def inputs_width(screen_width: int) -> int:
    """As the editor's style sheet lays the left pane out."""
    return max(40, min(64, screen_width * 36 // 100))


def _plot(pane: Widget, variant: Variant, turn: int) -> None:
    """The temperature and the vapour first, moved on by `turn`."""
    charts = variant.result.calculation.charts if variant.result else {}
    keys = [key for key in dict.fromkeys([*PLOTS, *charts]) if key in charts]
    roomy = pane.app.size.height >= ROOMY
    for place, view in enumerate(pane.query(ChartView)):
        view.display = place < min(len(keys), 1 + roomy)
        view.set_class(not roomy, "low")
        view.show(_abridged(charts[keys[(turn + place) % len(keys)]]) if view.display else None)


def _abridged(chart: Chart) -> Chart:
    bands = tuple((name if len(name) < 20 else f"{name[:18]}…", a, b) for name, a, b in chart.bands)
    return replace(chart, bands=bands)


def _short_names() -> dict[str, str]:
    """For a narrow pane, where the full names would all be cut to the same first words."""
    names = {
        "resistance": _("R against the norm"),
        "sanitary": _("R for sanitation"),
        "vapour": _("Rv against the norm"),
        "vapour_year": _("Rv over a year"),
        "vapour_frost": _("Rv over the frost"),
        "air": _("R to air"),
        "dew_point": _("Above the dew point"),
        "vapour_attic": _("Rv under the attic"),
        "air_panel_joints": _("R to air, joints"),
    }
    second = _("{check}, plane 2")
    return names | {f"wetter_{key}": second.format(check=name) for key, name in names.items()}


def _tail(label: str) -> str:
    """The checks of several joints differ only in the name in quotes."""
    name = re.search("[“«](.+)[”»]$", label)
    return f"τ: {name[1]}" if name else label


def _tally(calculation: Calculation) -> str:
    counts = (
        (_("not checked: {count}"), len(calculation.not_made)),
        (_("unconfirmed: {count}"), len(calculation.unconfirmed)),
    )
    return "; ".join(text.format(count=count) for text, count in counts)


def _without_months(variant: Variant) -> list[str]:
    """Picking such a city takes the vapour verdicts away, and no field of the form shows why."""
    if not (result := variant.result) or not (city := result.element.climate.city):
        return []
    left = result.calculation.not_made.get("vapour")
    if left is None or named_input("climate.temperatures") not in left.reason:
        return []
    return [
        "! " + _("Vapour is not checked: the catalogue has no monthly means for {city}.").format(city=city)
    ]


def staleness(variant: Variant) -> str:
    if variant.current:
        return ""
    if not variant.fault:
        return _("NOT FINAL: solving the field…")
    return _("STALE: the last good result") if variant.result else _("No result: correct the input")


def fault_text(variant: Variant, in_form: bool) -> str:
    key = getattr(variant.fault, "key", ())
    typed = value_at(variant.data, key)
    # A word may be the name of a row in a table of the norm, and the file's reader knows those.
    if in_form and key and isinstance(typed, str) and not (holds_words(key) or any(map(str.isalpha, typed))):
        return _("“{cell}” is not a number. Type it again.").format(cell=typed)
    if not (text := str(variant.fault or "")):
        return ""
    return in_form_words(without_ids(text)) if in_form else text


def _line(text: str, style: str = "") -> Text:
    return Text(plain(text), style, no_wrap=True, overflow="ellipsis")


def _check_name(text: str) -> Text:
    """Wrapped and never cut, since it is often the last words that tell two checks apart."""
    return Text(plain(text), overflow="fold")


def layer_name(layer: object) -> str:
    """From the text, since the last good result may have other layers."""
    for key in (f"name_{current_language()}", "name", "name_ru"):
        if name := value_at(layer, (key,)):
            return str(name)
    if material := value_at(layer, ("material",)):
        return material_name(str(material))
    return _("air gap") if value_at(layer, ("gap",)) else ""


class LayerList(DataTable[Text]):
    DEFAULT_CSS = """
    LayerList { height: auto; max-height: 40%; overflow-x: hidden; scrollbar-size-vertical: 1; }
    """

    def show(self, variant: Variant, index: int, width: int) -> None:
        at = getattr(variant.fault, "key", ())
        with self.prevent(DataTable.RowHighlighted):
            self.clear(columns=True)
            self.add_column(_line(_("Layers, from inside out")), width=width - 12)
            self.add_column(_line(_("δ, m")), width=6)
            for serial, layer in enumerate(variant.layers):
                thickness = value_at(layer, ("thickness",))
                typed = number(thickness, "g") if isinstance(thickness, float) else str(thickness or "")
                style = _MARKS[False][1] if at[:2] == ("layers", serial) else ""
                self.add_row(_line(f"{serial + 1} {layer_name(layer)}", style), _line(typed, style))
            self.move_cursor(row=index)


class Results(Vertical):
    """The verdicts above the plots. With `needs`, the checks not made take the place of the plots."""

    DEFAULT_CSS = """
    Results { width: 1fr; padding-left: 1; border-left: solid $panel; }
    Results #state { color: $text-muted; height: 1; text-wrap: nowrap; text-overflow: ellipsis; }
    Results.stale #state { background: $warning; color: $text; text-style: bold; }
    Results.stale { border-left: thick $warning; }
    Results.stale #lines { text-style: dim; }
    Results #verdicts { height: auto; max-height: 55%; scrollbar-size-vertical: 1; }
    Results #verdicts.needs { height: 1fr; max-height: 100%; }
    Results #verdicts:focus { background: $boost; }
    """

    def __init__(self, needs: bool = False) -> None:
        super().__init__()
        self.needs = needs

    def compose(self) -> ComposeResult:
        yield Words(id="state")
        yield VerticalScroll(
            Static(id="lines"), Words(id="notes"), id="verdicts", classes="needs" * self.needs
        )
        if not self.needs:
            yield from (ChartView(), ChartView())

    def show(self, variant: Variant, turn: int) -> None:
        wide = self.app.size.width >= WIDE
        self.set_class(not variant.current, "stale")
        calculation = variant.result.calculation if variant.result else Calculation("", ())
        self.query_one("#state", Words).say(staleness(variant) or _tally(calculation))
        grid = Table.grid(padding=(0, 1, 0, 0), expand=True)
        grid.add_column(width=1)
        grid.add_column(ratio=1)
        grid.add_column(justify="right", no_wrap=True)
        for verdict in sorted(calculation.verdicts.values(), key=lambda verdict: verdict.passed):
            mark, style = _MARKS[verdict.passed]
            label = verdict.label if wide else _short_names().get(verdict.name, _tail(verdict.label))
            name = _check_name(", ".join(filter(None, [label, verdict.unit * wide])))
            grid.add_row(Text(mark, style), name, _line(bare_inequality(verdict), style))
        self.query_one("#lines", Static).update(grid)
        notes = self.query_one("#notes", Words)
        notes.say("\n".join([*_without_months(variant), *self._notes(calculation, wide)]))
        notes.display = bool(notes.text)
        _plot(self, variant, turn)

    def _notes(self, calculation: Calculation, wide: bool) -> list[str]:
        notes = [f"! {in_form_words(text)}" for text in warnings(calculation)]
        if not wide and (depth := calculation.values.get("wetter_plane_depth")):
            text = _("Plane 2, {depth} m deep, is wetter than the norm's.")
            notes.insert(0, text.format(depth=number(depth, ".3g")))
        if needed := calculation.values.get("insulation_thickness_rounded"):
            notes.insert(0, _("Insulation needed: {thickness} m").format(thickness=number(needed, "g")))
        if calculation.not_made and (self.needs or wide):
            notes += ["", _("Checks not made")] * self.needs
            reasons = (f"– {not_made_line(each)}" for each in calculation.not_made.values())
            notes.append(in_form_words("\n".join(reasons)))
        elif calculation.not_made:
            names = (_short_names().get(name, each.label) for name, each in calculation.not_made.items())
            # One line for the usual single one, or the plot is left too low to read.
            several = len(calculation.not_made) > 1
            text = _("Not checked: {names}. See “{view}”.") if several else _("Not checked: {names}")
            notes.append("– " + text.format(names="; ".join(names), view=view_titles()["checks"]))
        return notes


class SideBySide(Vertical):
    DEFAULT_CSS = """
    SideBySide #table { height: auto; max-height: 45%; padding: 0 1; scrollbar-size-vertical: 1; }
    SideBySide #plots { height: 1fr; }
    SideBySide #plots > Vertical { padding: 0 1; }
    SideBySide .heading { height: 1; }
    """

    def __init__(self, count: int) -> None:
        super().__init__()
        self.count = count

    def compose(self) -> ComposeResult:
        yield VerticalScroll(Static(id="lines"), id="table")
        columns = (Vertical(Words(classes="heading"), ChartView(), ChartView()) for each in range(self.count))
        yield Horizontal(*columns, id="plots")

    def show(self, variants: Sequence[Variant], chosen: int, turn: int) -> None:
        table = Table(box=None, padding=(0, 1, 0, 0), expand=True)
        table.add_column(ratio=4)
        for index, variant in enumerate(variants):
            name = variant.name if variant.current else _("STALE {name}").format(name=variant.name)
            table.add_column(_line(name, "reverse" if index == chosen else ""), ratio=3)
        names = _short_names() if self.app.size.width < WIDE else {}
        for label, cells in comparison_rows([variant.result for variant in variants], names):
            marked = (_line(f"{_MARKS[passed][0]} {text}", _MARKS[passed][1]) for text, passed in cells)
            table.add_row(_check_name(label), *marked)
        self.query_one("#lines", Static).update(table)
        room = max(2, self.app.size.width // NARROWEST_PLOT)
        first = max(0, chosen - room + 1)
        for index, (variant, column) in enumerate(
            zip(variants, self.query("#plots > Vertical"), strict=False)
        ):
            column.display = first <= index < first + room
            column.query_one(Words).say(f"{variant.name}  {staleness(variant)}")
            _plot(column, variant, turn)
