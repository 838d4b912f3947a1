"""A report is written into a folder that holds an earlier one."""

import shutil
import subprocess
import zipfile

import docx
import pytest

from lab.document import Document, Paragraph, Section
from lab.document.writing import write_document
from lab.files.notices import file_notices

DOCUMENT = Document("Title", "", "en", (Section("Conclusion", (Paragraph("Type here"),)),))


def written(folder, *formats):
    with file_notices() as notices:
        write_document(DOCUMENT, folder, formats)
    return notices


def by_python_docx(path):
    file = docx.Document(path)
    file.add_paragraph("Мой вывод")
    file.save(path)


def by_libreoffice(path):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")
    saved, profile = path.parent / "saved", f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    words = ["soffice", profile, "--headless", "--convert-to", "docx:MS Word 2007 XML", "--outdir", saved]
    subprocess.run([*words, path], check=True, capture_output=True, timeout=120)
    (saved / path.name).replace(path)


def keeping_all_else(old, new):
    def edit(path):
        with zipfile.ZipFile(path) as source:
            parts = {name: source.read(name) for name in source.namelist()}
        with zipfile.ZipFile(path, "w") as target:
            for name, part in parts.items():
                target.writestr(name, part.replace(old, new))

    return edit


@pytest.mark.parametrize(
    "edit",
    [
        by_python_docx,
        by_libreoffice,
        keeping_all_else(b"Type here", b"My words"),
        keeping_all_else(b"creator>teplolab", b"creator>Student 1"),
        lambda path: path.write_bytes(b"no archive"),
    ],
)
def test_an_edited_docx_is_kept_and_an_untouched_one_replaced(edit, tmp_path):
    assert written(tmp_path, "docx") == written(tmp_path, "docx") == []
    edit(tmp_path / "report.docx")
    edited = (tmp_path / "report.docx").read_bytes()
    [notice] = written(tmp_path, "docx")
    assert notice.endswith("report-earlier-1.docx")
    assert written(tmp_path, "docx") == []
    assert [path.read_bytes() for path in tmp_path.glob("*earlier*")] == [edited]


def test_a_format_that_is_not_written_again_is_named_and_left(tmp_path):
    (tmp_path / "report.pdf").write_bytes(b"old")
    [notice] = written(tmp_path, "docx")
    assert "report.pdf was written earlier" in notice
    assert (tmp_path / "report.pdf").read_bytes() == b"old"


def test_a_command_tells_of_both_in_its_language(command, tmp_path):
    words = ("check", "penza-wall", "--out", ".", "--format", "docx", "--lang", "ru", "--json")
    command(*words)
    by_python_docx(tmp_path / "report.docx")
    (tmp_path / "report.pdf").write_bytes(b"old")
    done = command(*words)
    assert "report-earlier-1.docx" in done.stderr and "report.pdf записан раньше" in done.stderr
    assert docx.Document(tmp_path / "report-earlier-1.docx").paragraphs[-1].text == "Мой вывод"
