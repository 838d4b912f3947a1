import pytest

from lab.files.outputs import write_atomically, write_csv
from lab.language import set_language
from solver.errors import InputError


def test_russian_csv_has_decimal_commas_and_no_live_formula(tmp_path):
    set_language("ru")
    path = write_csv(tmp_path / "a.csv", ["name", "t", "u"], [["=1+1", -1.5, None]])
    assert path.read_bytes() == b"\xef\xbb\xbfname;t;u\r\n'=1+1;-1,5;\r\n"


def test_a_failed_write_names_the_file_and_leaves_no_draft(tmp_path):
    (tmp_path / "report.html").mkdir()
    with pytest.raises(InputError, match="report.html"):
        write_atomically(tmp_path / "report.html", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
