"""A class of two students, and the forms that they fill in."""

from functools import cache

import numpy as np
import openpyxl
import pytest

from lab.analogy import practical
from lab.classroom import issue_variants, issuing, models, variants
from lab.classroom.questions import questions
from lab.language import set_language

SEED, HOSTILE = 1, "=Student *2* [b]"
PREPARED = {}


@pytest.fixture(scope="module", name="issued")
def issued_class(tmp_path_factory):
    """Each joint is solved once for all the tests."""
    prepare, folder = practical.prepare, tmp_path_factory.mktemp("class")

    def once(joint_file, **options):
        if joint_file.text not in PREPARED:
            PREPARED[joint_file.text] = prepare(joint_file, backend="numpy")
        return PREPARED[joint_file.text]

    (folder / "roster.csv").write_text(f"Name;Group\nStudent 1;A-1\n{HOSTILE};A-1\n", encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TEPLOLAB_HOME", str(folder / "home"))
        set_language("en")
        for module in (practical, models, variants):
            patch.setattr(module, "prepare", once)
        patch.setattr(models, "design_model", lambda joint: model_of(joint.title))
        patch.setattr("lab.analogy.comparing.comparison._isotherms", lambda *given: ())  # marking reads none
        yield issue_variants(folder / "roster.csv", SEED, folder / "out")


@cache
def model_of(title):
    return next(each.model for each in PREPARED.values() if each.joint_file.joint.title == title)


@pytest.fixture(name="unprinted")
def unprinted_handouts(monkeypatch):
    monkeypatch.setattr(issuing, "handout_document", lambda *given: None)
    monkeypatch.setattr(issuing, "render", lambda document, name: b"")
    monkeypatch.setattr(issuing, "write_template", lambda *given, **options: None)
    monkeypatch.setattr("lab.document.writing.render", lambda document, name: b"")


def volts_of(student, seed, supply=10.0):
    preparation = PREPARED[student.joint_file.text]
    exact, (x, y) = preparation.twin.fraction(preparation.points), np.array(preparation.points).T
    uneven = 0.004 * np.sin(90 * x + seed) * np.cos(70 * y + 2 * seed)  # paper's errors are smooth
    return supply * (exact + (uneven + np.random.default_rng(seed).normal(0, 0.003, len(x)) if seed else 0))


def fill(issued, student, path, volts=(), **changed):
    typed = {q.code: q.written(student.key[q.key]).replace(".", ",") for q in questions()}
    typed |= dict(enumerate(np.round(volts, 3).tolist(), 1)) | changed
    book = openpyxl.load_workbook(next((issued.folder / student.folder).glob("answers-*")))
    for row in book.active.iter_rows():
        row[3].value = typed.get(row[0].value, row[3].value)
    path.parent.mkdir(parents=True, exist_ok=True)
    book.save(path)
