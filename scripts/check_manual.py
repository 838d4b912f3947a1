"""Run the manual's examples: `python scripts/check_manual.py [PAGE]...`.

Each page runs from top to bottom in an empty folder, with a register and catalogues of its own, and a page
named *.ru.md runs in Russian. docs/architecture.md says what is run, and how a page marks what cannot be.
"""

import io
import os
import re
import shlex
import sys
import tempfile
import time
import tomllib
import traceback
from concurrent.futures import ProcessPoolExecutor
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import click
import tomlkit

from lab.analogy.making import parse_stock
from lab.joints.file import parse_joint
from lab.language import set_language
from lab.norms.calculation_file import CalculationFile
from lab.norms.element_file import parse_element
from lab.rigs.file import parse_rig
from lab.transient.scenario_file import parse_scenario
from solver.errors import InputError
from tui.cli import main, printing
from tui.cli.group import teplolab

ROOT = Path(__file__).resolve().parents[1]
PROGRAM = re.compile(r"(?:teplolab|(?:py|python3) start\.py(?! test))(?: +(.*))?")
BLOCK = re.compile(
    r"^(?P<held><!-- not run: .*? -->\n+)?"
    r"(?:(?P<indent> *)```(?P<info>[^\n]*)\n(?P<fenced>.*?)^ *```|(?<=\n\n)(?P<indented>(?:    [^\n]*\n)+))",
    re.M | re.S,
)
PLACEHOLDER = re.compile(r"(?<![\w=-])(?!NAFEMS)[A-Z]{3,}(?![\w-])|[\[…]|\.\.\.")
# Whatever a page says, nothing here opens a port.
INSTRUMENT_COMMANDS, INSTRUMENT_FLAGS = {"read", "virtual"}, {"--rig", "--reference-meter", "--handheld"}
TOML_READERS = {
    "joint": parse_joint,
    "element": parse_element,
    "scenario": parse_scenario,
    "rig": parse_rig,
    "stock": parse_stock,
    "calculation": lambda text: CalculationFile("example", text, None).work(),
}


class Wrong(Exception):
    """An example does not work as its page shows it."""


@dataclass(frozen=True)
class Example:
    """`kind` is run, parse, flags, python, toml or file; `name` is a file's."""

    line: int
    kind: str
    text: str
    name: str = ""


def manual_pages():
    return [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def examples(page):
    found = []
    for block in BLOCK.finditer(page):
        line = page.count("\n", 0, block.start("indented" if block["indented"] else "fenced")) + 1
        text = re.sub(f"(?m)^{block['indent'] or ''}", "", block["indented"] or block["fenced"])
        info = shlex.split(block["info"] or "")
        found += [Example(line, "file", text, word[5:]) for word in info if word.startswith("file=")]
        if info[:1] in (["python"], ["toml"]):
            found.append(Example(line, info[0], text))
            continue
        for offset, row in enumerate(re.sub(r"\\\n|\n(?= +\[)", " ", text).splitlines()):
            if command := PROGRAM.fullmatch(re.sub(r"\s+#.*", "", row).strip()):
                found.append(_command(line + offset, command[1] or "", "parse" if block["held"] else "run"))
    prose = BLOCK.sub(lambda block: "\n" * block[0].count("\n"), page)
    for line, row in enumerate(prose.splitlines(), 1):
        for command in filter(None, map(PROGRAM.fullmatch, re.findall(r"`([^`]+)`", row))):
            found.append(_command(line, command[1] or "", "run" if row.startswith("|") else "flags"))
    return sorted(found, key=lambda example: example.line)


def _command(line, text, kind):
    words = [word.partition("=")[0] for word in text.split()]
    if PLACEHOLDER.search(re.sub(r'"[^"]*"', "", text)) and kind != "parse":
        kind = "flags"
    attended = not words or words[0].startswith("--lang") or ("guide" in words and "--yes" not in words)
    if kind == "run" and (attended or words[0] in INSTRUMENT_COMMANDS or INSTRUMENT_FLAGS & set(words)):
        kind = "parse"
    return Example(line, kind, text)


def _addressed(words):
    """The command that the words name, and the words left for it."""
    command = teplolab
    while isinstance(command, click.Group) and words and re.fullmatch(r"[a-z][a-z-]*", words[0]):
        command = command.get_command(click.Context(command), words[0])
        if command is None:
            raise Wrong(f"there is no command {words[0]}")
        words = words[1:]
    return command, words


def check_flags(text):
    command, words = _addressed(text.split())
    known = {flag for each in command.params for flag in (*each.opts, *each.secondary_opts)} | {"--help"}
    if unknown := set(re.findall(r"--[\w-]+", " ".join(words))) - known:
        raise Wrong(f"unknown flags: {', '.join(sorted(unknown))}")


def parse_command(text):
    command, words = _addressed(shlex.split(text))
    try:
        command.make_context(command.name, words).close()
    except click.ClickException as error:
        raise Wrong(error.format_message()) from None


def run_command(text):
    said = io.StringIO()
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(said):
            main(shlex.split(text))
    except SystemExit as ending:
        if ending.code:
            raise Wrong(f"exit status {ending.code}\n{said.getvalue()[-600:]}") from None


def command_rows():
    page = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    return dict(re.findall(r"^\| \[?`([a-z][a-z-]*(?: [a-z-]+)?)[ `].*?\| .*? \| (.*) \|$", page, re.M))


def listed_keys(command):
    """A command's row lists its JSON keys, and in bold the rows whose keys it gives too."""
    rows = command_rows()
    cells = [rows[command]]
    for cell in cells:
        cells += [rows[other] for other in re.findall(r"\*\*(.*?)\*\*", cell)]
    return set(re.findall(r"`(\w+)`", " ".join(cells)))


def emit_if_listed(as_json, values, lines, emit=printing.emit):
    """Every command hands its JSON to `emit`, with or without --json, so each example tests that page."""
    command = click.get_current_context().command_path.removeprefix("teplolab ")
    if unlisted := [key for key in values if key not in listed_keys(command)]:
        raise Wrong(f"its row in docs/commands.md lacks these JSON keys: {', '.join(unlisted)}")
    emit(as_json, values, lines)


def check_toml(text, first):
    """A block that is no whole file must make one when it is laid over the page's first."""
    refusals = {}
    for whole in (text, tomlkit.dumps(tomllib.loads(first) | tomllib.loads(text))):
        for kind, reader in TOML_READERS.items():
            try:
                reader(whole)
                return
            except InputError as error:
                refusals[kind] = f"  as {kind}: {error}"
    raise Wrong("no reader takes it\n" + "\n".join(refusals.values()))


def _try(example, page, path, names):
    if example.kind == "file":
        Path(example.name).parent.mkdir(parents=True, exist_ok=True)
        Path(example.name).write_text(example.text, encoding="utf-8")
    elif example.kind == "toml":
        check_toml(example.text, next(each.text for each in examples(page) if each.kind == "toml"))
    elif example.kind == "python":
        with redirect_stdout(io.StringIO()):
            exec(compile("\n" * (example.line - 1) + example.text, str(path), "exec"), names)
    elif example.kind == "run":
        run_command(example.text)
    else:
        (parse_command if example.kind == "parse" else check_flags)(example.text)


def check_page(path):
    """What is wrong with the page's examples, each with its line."""
    page, faults, names = path.read_text(encoding="utf-8"), [], {"__name__": __name__}
    language = "ru" if path.name.endswith(".ru.md") else "en"
    in_tables = set()
    with (
        tempfile.TemporaryDirectory() as folder,
        chdir(folder),
        mock.patch.dict(os.environ, TEPLOLAB_HOME=str(Path(folder, ".home")), TEPLOLAB_LANG=language),
        mock.patch("tui.recent.user_state_path", return_value=Path(folder, ".home")),
        mock.patch("sys.stdin", io.StringIO()),
    ):
        for example in examples(page):
            # A table gives one command for two systems, or for two calculations.
            if page.splitlines()[example.line - 1].startswith("|"):
                if example.text in in_tables:
                    continue
                in_tables.add(example.text)
            set_language(language)
            try:
                _try(example, page, path, names)
            except Exception as error:
                cause = error if isinstance(error, Wrong) else traceback.format_exc(-3)
                faults.append(f"{path}:{example.line}: {example.text.partition(chr(10))[0]}: {cause}")
    set_language("en")
    return faults


def report_on(path):
    printing.emit = emit_if_listed  # the commands import it as they load, which is later
    started, faults = time.perf_counter(), check_page(path)
    kinds = [example.kind for example in examples(path.read_text(encoding="utf-8"))]
    run = kinds.count("run") + kinds.count("python")
    counts = f"{run:3} run, {len(kinds) - run - kinds.count('file'):3} parsed"
    print(f"{path.name:28}{counts}{time.perf_counter() - started:6.1f} s", *faults, sep="\n", flush=True)
    return len(faults)


if __name__ == "__main__":
    # Two lasting processes, so that each library loads only twice. The guides are the longest, and go first.
    pages = [Path(name).resolve() for name in sys.argv[1:]] or manual_pages()
    with ProcessPoolExecutor(2) as pool:
        failed = sum(pool.map(report_on, sorted(pages, key=lambda page: page.parent.name != "guides")))
    sys.exit(f"Examples that do not work: {failed}" if failed else 0)
