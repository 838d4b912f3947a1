"""The layer editor's views and keys, and how they are named."""

from collections.abc import Sequence
from gettext import gettext as _

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.style import Style

from tui.page import Hint
from tui.plain_text import plain

_KEYS = {
    "f3": "turn_view(1)",
    "shift+f3,f15": "turn_view(-1)",
    "f4": "pick",
    "f5": "duplicate",
    "f6": "next_variant",
    "f7": "add",
    "f8": "delete",
    "ctrl+up,shift+up": "move(-1)",
    "ctrl+down,shift+down": "move(1)",
    "pageup": "step(-1)",
    "pagedown": "step(1)",
    "ctrl+g,ctrl+п": "turn_plot",
    "ctrl+o,ctrl+щ": "open",
    "ctrl+s,ctrl+ы": "save",
    "ctrl+r,ctrl+к": "report",
    "ctrl+z,ctrl+я": "undo",
}
BINDINGS: list[BindingType] = [Binding(keys, action, priority=True) for keys, action in _KEYS.items()]
BINDINGS.append(Binding("escape", "leave"))
ONLY_IN = {
    "pick": ("layers", "conditions"),
    "add": ("layers",),
    "step": ("layers",),
    "delete": ("layers", "variants"),
    "move": ("layers", "variants"),
}


def view_titles() -> dict[str, str]:
    return {
        "layers": _("Layers"),
        "conditions": _("Design conditions"),
        "checks": _("More checks"),
        "file": _("File text"),
        "working": _("The working"),
        "variants": _("Compare variants"),
    }


def bars(view: str, variants: Sequence[str], chosen: int, width: int) -> Content:
    """The views, and under them the variants if there are several. Each can be clicked."""
    titles = view_titles()
    pad = " " * (len(" │ ".join(titles.values())) + 2 <= width)
    views = [_tab(pad + title + pad, f"show_view('{key}')", key == view) for key, title in titles.items()]
    names = [
        _tab(f" {name} ", f"choose_variant({index})", index == chosen) for index, name in enumerate(variants)
    ]
    return Content("\n").join(Content("│").join(bar) for bar in (views, names) if len(bar) > 1)


def _tab(title: str, action: str, chosen: bool) -> Content:
    text = Content.styled(plain(title), "bold reverse" if chosen else "")
    return text if chosen else text.stylize(Style.from_meta({"@click": f"screen.{action}"}))


def hints(view: str, several: bool) -> list[Hint]:
    named = [
        ("F3", _("Next view"), "turn_view(1)"),
        ("F4", _("Material") if view == "layers" else _("City"), "pick"),
        ("F7", _("Add a layer"), "add"),
        ("F8", _("Delete it"), "delete"),
        ("^↑", _("Move up") if view == "layers" else _("Move left"), "move(-1)"),
        ("^↓", _("Move down") if view == "layers" else _("Move right"), "move(1)"),
        ("F5", _("Duplicate"), "duplicate"),
        *([("F6", _("Next variant"), "next_variant")] * several),
        ("^G", _("Next plot"), "turn_plot"),
        ("^Z", _("Undo the edit"), "undo"),
        ("^O", _("Open a file"), "open"),
        ("^S", _("Save"), "save"),
        ("^R", _("Report"), "report"),
        ("Esc", _("Back"), "leave"),
    ]
    return [
        Hint(key, label, f"screen.{action}")
        for key, label, action in named
        if view in ONLY_IN.get(action.partition("(")[0], (view,))
    ]


def help_text() -> str:
    return _(
        "The verdicts and plots follow what you type. Layers run from the room outward, and thicknesses are "
        "in metres, with a comma or a point. Tab and the arrows go between fields, Enter opens a list, and "
        "PgUp and PgDn choose a layer. An empty field shows the value in use; ? marks one that is not "
        "confirmed. A figure that you type wins over the catalogue's. While a field is red, the results are "
        "the last good ones.\n\nF3 goes through the views. The file view edits every key, such as joints "
        "and inclusions. To compare insulation inside with outside, press F5, move the layer with Ctrl+Up, "
        "and go to the last view. The report covers all the variants."
    )
