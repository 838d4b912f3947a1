"""The manual agrees with the product. Its examples take longer, and scripts/check_manual.py runs them."""

import re
import runpy
from gettext import gettext
from importlib import import_module
from pathlib import Path

import click
import pytest

from lab.language import set_language
from tui.cli.group import teplolab
from tui.home import _tasks

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
CHECKER = runpy.run_path(str(ROOT / "scripts" / "check_manual.py"))
PAGES = {page: page.read_text(encoding="utf-8") for page in CHECKER["manual_pages"]()}


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", PAGES[page], re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", PAGES[page])
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def test_every_link_leads_to_its_file_and_heading():
    broken = [
        (page.name, target.name, anchor)
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_links_every_page():
    assert set(DOCS.rglob("*.md")) - {target for target, anchor in links(ROOT / "README.md")} == set()


def commands(group):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        if isinstance(command, click.Group):
            yield from (f"{name} {each}" for each in commands(command))
        else:
            yield name


def test_the_page_of_commands_lists_each_with_its_keys_and_no_other():
    rows = CHECKER["command_rows"]()
    assert set(rows) == set(commands(teplolab))
    assert [name for name in rows if not CHECKER["listed_keys"](name)] == []
    assert [name for name in rows if f"`{name.split()[0]}`" not in PAGES[ROOT / "README.md"]] == []


def test_every_public_name_resolves():
    packages = [
        import_module(".".join(file.parent.relative_to(ROOT).parts))
        for top in ("calibration", "firmware_iface", "lab", "solver", "tui")
        for file in (ROOT / top).rglob("__init__.py")
    ]
    public = [(package, name) for package in packages for name in getattr(package, "__all__", ())]
    assert len(public) > 100
    assert [(package.__name__, name) for package, name in public if not hasattr(package, name)] == []


def test_the_first_python_example_prints_the_series_resistance_flow(capsys):
    example = re.search(r"```python\n(.*?print.*?\n)", PAGES[DOCS / "python.md"], re.S)[1]
    exec(example, {})
    assert float(capsys.readouterr().out) == pytest.approx(
        0.8 * 46 / (1 / 8.7 + 0.51 / 0.7 + 1 / 23), abs=0.05
    )


def test_the_page_of_screens_names_every_task():
    tasks = [name for action, (name, about) in _tasks().items() if not action.startswith("app.")]
    assert [name for name in tasks if name not in PAGES[DOCS / "tui.md"]] == []


@pytest.mark.parametrize("user", ["student", "instructor", "technician"])
def test_a_guide_quotes_labels_that_the_screens_have_in_both_languages(user):
    def labels(name):
        """Bold text is a label, unless it is a sentence or part of one."""
        bold = re.findall(r"\*\*(.*?)\*\*", PAGES[DOCS / "guides" / name])
        return {text for text in bold if not text.startswith(("F9", "in ", "в "))}

    english = labels(f"{user}.md")
    set_language("ru")
    assert [label for label in english if gettext(label) == label] == []
    assert set(map(gettext, english)) - labels(f"{user}.ru.md") == set()


GOOD_PAGE = """
```csv file=points.csv
reading;reference
0;0.1
1;1.1
2;2.0
```

    teplolab calibrate points.csv    # a comment
    teplolab read dcon COM5 --unit 2

<!-- not run: needs your file -->

    teplolab solve absent.toml

```toml
meter.model = "manual"
```
"""


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("", "", None),
        ("calibrate points.csv", "calibrate other.csv", "exit status 2"),
        ("--unit 2", "--unit two", "two"),
        ("absent.toml", "absent.toml --cells 1", "--cells"),
        ("<!-- not run: needs your file -->", "Then:", "absent.toml"),
        ("meter.model", "meter.modle", "no reader takes it"),
        ("```toml", "Try `teplolab solve JOINT --fast`.\n\n```toml", "--fast"),
        ("```toml", "```python\n1 / 0\n```\n\n```toml", "ZeroDivisionError"),
    ],
)
def test_the_checker_finds_each_kind_of_broken_example(tmp_path, right, wrong, cause):
    page = tmp_path / "page.md"
    page.write_text(GOOD_PAGE.replace(right, wrong), encoding="utf-8")
    assert [cause in fault for fault in CHECKER["check_page"](page)] == ([True] if cause else [])


def test_the_checker_never_runs_what_would_open_a_port():
    page = "\n\n    teplolab run --rig=stage\n    teplolab virtual grbl\n    py start.py\n    teplolab run\n"
    assert [example.kind for example in CHECKER["examples"](page)] == ["parse", "parse", "parse", "run"]
