"""Compile lab/locale/ru/*.po into the catalogue that the program reads, and list its faults."""

import ast
import io
import string
import sys
from pathlib import Path

import click
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

ROOT = Path(__file__).parents[1]
RUSSIAN = ROOT / "lab" / "locale" / "ru"
COMPILED = RUSSIAN / "LC_MESSAGES" / "teplolab.mo"
# The files have no header of their own, and without one Babel keeps only two of the three plural forms.
HEADER = f'msgid ""\nmsgstr "Plural-Forms: {Catalog(locale="ru").plural_forms}\\n"\n\n'
PACKAGES = ("calibration", "firmware_iface", "lab", "solver", "tui")


def texts_in(folder):
    """From the syntax tree, since Babel's extractor misses a call inside an f-string."""
    return {
        node.args[0].value: f"{path.relative_to(folder.parent).as_posix()}:{node.lineno}"
        for path in sorted(folder.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("_", "N_", "gettext", "ngettext")
        and node.args
        and isinstance(node.args[0], ast.Constant)
    }


def source_texts():
    return {text: place for package in PACKAGES for text, place in texts_in(ROOT / package).items()}


def entries():
    for path in sorted(RUSSIAN.glob("*.po")):
        for message in read_po(io.StringIO(HEADER + path.read_text(encoding="utf-8")), locale="ru"):
            if message.id and message.string:
                yield path.name, message


def catalogue():
    merged = Catalog(locale="ru", fuzzy=False)
    for _name, message in entries():
        if message.id not in merged:
            merged.add(message.id, message.string)
    return merged


def clashes():
    """Only the first translation of a text is ever shown, so a second sense needs another English text."""
    first = {}
    for name, message in entries():
        place, russian = first.setdefault(message.id, (name, message.string))
        if russian != message.string:
            yield f"{name}: {message.id!r} is {message.string!r}, but {russian!r} in {place}"


def placeholders(text):
    return {field for literal, field, spec, conversion in string.Formatter().parse(text) if field}


def faults():
    yield from clashes()
    russian = catalogue()
    for text, place in source_texts().items():
        if text not in russian:
            yield f"{place}: no Russian for {text!r}"
        elif isinstance(russian[text].string, str) and placeholders(russian[text].string) != placeholders(
            text
        ):
            yield f"{place}: the Russian has other placeholders than {text!r}"


def unused():
    used = source_texts() | texts_in(Path(click.__file__).parent) | {"required": "click, by a variable"}
    texts = (message.id if isinstance(message.id, str) else message.id[0] for message in catalogue())
    return [text for text in texts if text and text not in used]


if __name__ == "__main__":
    compiled = io.BytesIO()
    write_mo(compiled, catalogue())
    COMPILED.write_bytes(compiled.getvalue())
    found = list(faults())
    print("\n".join(found + ([f"unused: {text!r}" for text in unused()] if "--unused" in sys.argv else [])))
    sys.exit(bool(found))
