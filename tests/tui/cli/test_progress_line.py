import sys

from tui.cli.printing import ProgressLine


def test_the_progress_line_never_wraps(monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with ProgressLine() as progress:
        progress("a long name of a stage " * 4, 1, 2)
    drawn, wiped, rest = capsys.readouterr().err.split("\r")
    assert (len(drawn), wiped, rest) == (39, " " * 39, "")
