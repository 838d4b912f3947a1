"""The command palette, with our title bar and in the user's language."""

from gettext import gettext as _

from textual.command import CommandList, CommandPalette
from textual.widgets.option_list import Option

from tui.page import TitleBar


class Palette(CommandPalette):
    def on_mount(self) -> None:
        self.mount(TitleBar())

    def _start_no_matches_countdown(self, search_value: str) -> None:
        """Textual's own notice is in English whatever the language."""
        self._stop_no_matches_countdown()

        def show() -> None:
            if search_value:
                notice = Option(_("No such command"), disabled=True, id=self._NO_MATCHES)
                self.query_one(CommandList).add_option(notice)
            self._list_visible = bool(search_value)

        self._no_matches_timer = self.set_timer(self._NO_MATCHES_COUNTDOWN, show)
