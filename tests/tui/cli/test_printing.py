from tui.cli.printing import emit, warn


def test_a_suggested_command_begins_as_the_user_started_the_program(monkeypatch, capsys):
    monkeypatch.setenv("TEPLOLAB_STARTED_AS", r"py lab\start.py")
    warn('To go on: teplolab log --out "D:\\teplolab run\\wall". teplolab stopped.')
    emit(False, {}, ["Use “teplolab solve”.", "teplolab run/report.html"])
    shown = capsys.readouterr()
    assert shown.err == 'To go on: py lab\\start.py log --out "D:\\teplolab run\\wall". teplolab stopped.\n'
    assert shown.out == "Use “py lab\\start.py solve”.\nteplolab run/report.html\n"
