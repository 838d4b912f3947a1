"""`mark` and `variants` are repeated over files in which the instructor has worked."""

import zipfile

import openpyxl
import pytest

from lab.classroom import issue_variants, mark_class
from solver.errors import InputError
from tests.lab.classroom.class_of_two import SEED, fill
from tests.lab.classroom.class_of_two import issued_class as issued_class
from tests.lab.classroom.class_of_two import unprinted_handouts as unprinted_handouts

pytest_plugins = ["tests.economies"]


def edit(path, cell="E4", value="my note"):
    book = openpyxl.load_workbook(path)
    book.active[cell] = value
    book.save(path)
    return path.read_bytes()


def issue(folder, *names, seed=SEED, **options):
    (folder / "roster.csv").write_text("\n".join(names), encoding="utf-8")
    return issue_variants(folder / "roster.csv", seed, folder / "out", **options)


def test_edited_marks_are_kept_and_untouched_ones_replaced(issued, command, tmp_path):
    fill(issued, issued.classroom.students[0], tmp_path / "in/a.xlsx")
    out = tmp_path / "marks.xlsx"
    assert [mark_class(issued.classroom, tmp_path / "in", out).kept for _again in range(2)] == [None, None]
    for serial in (1, 2):
        edited = edit(out, value=f"note {serial}")
        said = command("mark", issued.classroom.path, "in", "--out", out).stdout
        assert f"marks-earlier-{serial}.xlsx" in said
        assert (tmp_path / f"marks-earlier-{serial}.xlsx").read_bytes() == edited
        assert openpyxl.load_workbook(out).active["E4"].value == 4  # 14 points of 20


def test_a_growing_class_has_one_table_until_answers_are_typed(issued, tmp_path, unprinted):
    issue(tmp_path, "Student 1")
    grown = issue(tmp_path, "Student 1", "Student 2")
    assert (grown.class_form.name, grown.notes) == ("class-answers.xlsx", ())
    assert openpyxl.load_workbook(grown.class_form).active["A4"].value == "Student 2"


def test_an_edited_table_and_key_are_kept_and_explained(issued, tmp_path, unprinted):
    first = issue(tmp_path, "Student 1")
    table, key = edit(first.class_form, "C3"), edit(first.key)
    grown = issue(tmp_path, "Student 1", "Student 2")
    assert first.class_form.read_bytes() == table
    assert first.key.with_name("key-earlier-1.xlsx").read_bytes() == key
    said = "\n".join(grown.totals())
    assert "key-earlier-1.xlsx" in said and "class-answers-2.xlsx lists the whole class" in said
    assert issue(tmp_path, "Student 1", "Student 2").class_form == grown.class_form
    assert mark_class(grown.classroom, tmp_path / "out").results[0].points == 0  # the old key is no answer


def test_only_an_edited_handout_is_copied(issued, tmp_path):
    first = issue(tmp_path, "Student 1", formats=["docx"])
    with zipfile.ZipFile(first.folder / "01 Student 1/handout.docx", "a") as handout:
        handout.writestr("word/comments.xml", "<comments/>")
    [note] = issue(tmp_path, "Student 1", formats=["docx"]).notes
    assert note.endswith("handout-earlier-1.docx")
    handouts, key = issue(tmp_path, "Student 1").notes
    assert "handout.docx was written earlier" in handouts and "key.docx was written earlier" in key


def test_a_refusal_names_the_difference_and_its_advice_works(issued, tmp_path, unprinted):
    path = issue(tmp_path, "Student One", "Student Two").classroom.path
    for names, seed, cause in (
        (["Student One", "Student Two"], 5, f"another seed, {SEED}, not 5"),
        (["Student Two"], SEED, "student 1, “Student One”, is not at that place"),
        (["Student One"], SEED, "student 2, “Student Two”, is not at that place"),
        (["Student One", "Student Too"], SEED, "2 is “Student Two”, but the roster has “Student Too”"),
    ):
        with pytest.raises(InputError, match=cause):
            issue(tmp_path, *names, seed=seed)
    path.write_text(path.read_text("utf-8").replace('name = "Student Two"', 'name = "Student Too"'), "utf-8")
    folder = issue(tmp_path, "Student One", "Student Too").folder
    assert sorted(each.name for each in folder.iterdir()) == ["01 Student One", "02 Student Too"]
    assert (
        openpyxl.load_workbook(folder / "02 Student Too/answers-02.xlsx").active["B2"].value == "Student Too"
    )
