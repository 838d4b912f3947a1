"""The keys that move between the fields of a form."""

from textual.binding import Binding, BindingType

# With priority, or the keys typed right after Tab would overtake it and land in the old field.
TAB_KEYS = [
    Binding("tab", "app.focus_next", priority=True),
    Binding("shift+tab", "app.focus_previous", priority=True),
]
FORM_KEYS: list[BindingType] = [
    *TAB_KEYS,
    Binding("up", "app.focus_previous", priority=True),
    Binding("down", "app.focus_next", priority=True),
    Binding("escape", "dismiss(None)"),
]
