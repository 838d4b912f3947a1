"""class.toml: how to mark, which the instructor may edit, and each student's joint and key."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from gettext import gettext as _
from pathlib import Path
from typing import Any

import tomlkit

from lab.classroom.questions import RULES, Rule, questions, weighed
from lab.files.outputs import write_atomically
from lab.files.text_file import read_text
from lab.files.toml_file import Entry, KeyedError, parse_toml
from lab.joints.file import JointFile
from lab.table_file import parse_number
from solver.errors import InputError

FORMAT = 1
INSTRUCTOR, STUDENTS, CLASS_FILE = "instructor", "students", "class.toml"
GRADES = {5: 85.0, 4: 70.0, 3: 50.0}
FAILED = 2
MOST_STUDENTS = 300
LARGEST_SEED = 10**12


@dataclass(frozen=True)
class Scheme:
    """`grades` are the least per cent for each grade. The two factors multiply a tolerance."""

    rules: Mapping[str, Rule] = field(default_factory=lambda: dict(RULES))
    grades: Mapping[int, float] = field(default_factory=lambda: dict(GRADES))
    half_within: float = 2
    without_readings: float = 3

    @property
    def most(self) -> float:
        return sum(rule.weight for rule in self.rules.values())

    def grade(self, percent: float) -> int:
        return max((grade for grade, least in self.grades.items() if percent >= least - 1e-9), default=FAILED)


@dataclass(frozen=True, eq=False)
class Student:
    """`key` has the answers by question, those of a measurement as a faultless model gives them."""

    number: int
    name: str
    group: str
    code: str
    folder: str
    joint_file: JointFile
    key: Mapping[str, float]

    @property
    def label(self) -> str:
        return f"{self.name} ({self.code})"


@dataclass(frozen=True)
class Classroom:
    """`unconfirmed` lists the recalled values that the key rests on."""

    path: Path
    seed: int
    scheme: Scheme
    students: tuple[Student, ...]
    unconfirmed: tuple[str, ...] = ()


def load_class(path: Path) -> Classroom:
    """`path` is the class file, its folder, or the folder above that."""
    path = next((p for p in (path / INSTRUCTOR / CLASS_FILE, path / CLASS_FILE) if p.is_file()), path)
    text = read_text(path) if not path.is_dir() and path.suffix.lower() == ".toml" else ""
    root = parse_toml(text, str(path))
    if "students" not in root.table():
        message = _(
            "{path} is not a class. Give the folder that “teplolab variants” made, or its class.toml."
        )
        raise InputError(message.format(path=path))
    if (version := root.required("format").number(1)) > FORMAT:
        cause = _("this is format {version}, and this teplolab reads classes up to {known}. Update teplolab.")
        raise root.required("format").error(cause.format(version=f"{version:g}", known=FORMAT))
    tables = root.table(("format", "seed", "marking", "grades", "questions", "students", "sources"))
    students = tuple(map(_student, tables["students"].items()))
    sources = tables["sources"].required("unconfirmed").items() if "sources" in tables else ()
    unconfirmed = tuple(each.text() for each in sources)
    seed = int(root.required("seed").number())
    return Classroom(path.absolute(), seed, _scheme(tables), students, unconfirmed)


def save_scheme(classroom: Classroom, scheme: Scheme) -> Classroom:
    changed = replace(classroom, scheme=scheme)
    write_class(changed)
    return changed


def write_class(classroom: Classroom) -> Path:
    scheme = classroom.scheme
    _scheme(Entry(_scheme_values(scheme)).table())  # never write what cannot be read again
    document: Any = tomlkit.document()
    document.add(tomlkit.comment(_("For the instructor only: this file holds the answers.")))
    document.update(format=FORMAT, seed=classroom.seed)
    values = _scheme_values(scheme)
    document.update(marking=values["marking"], grades=values["grades"], questions=tomlkit.table())
    document["marking"]["half_within"].comment(_("half the points within this many tolerances"))
    document["marking"]["without_readings"].comment(_("tolerances, when there are no readings to judge by"))
    document["grades"].comment(_("the least per cent for each grade"))
    document["questions"].comment(
        _("a tolerance is in the answer's unit, or in per cent; weight 0 drops a question")
    )
    for question in weighed():
        line = tomlkit.inline_table()
        line.update(values["questions"][question.key])
        document["questions"][question.key] = line
        document["questions"][question.key].comment(question.heading)
    document["students"] = [
        {
            **{name: getattr(student, name) for name in ("number", "name", "group", "code", "folder")},
            "joint": tomlkit.string(student.joint_file.text, multiline=True),
            "key": dict(student.key),
        }
        for student in classroom.students
    ]
    document["sources"] = {"unconfirmed": tomlkit.item(list(classroom.unconfirmed)).multiline(True)}
    return write_atomically(classroom.path, tomlkit.dumps(document))


def typed_rule(weight: float, tolerance: str, key: str) -> Rule:
    """From what the instructor types on a screen."""
    return _rule(Entry({"weight": weight, "tolerance": tolerance}), key)


def _scheme_values(scheme: Scheme) -> dict[str, Any]:
    rules: dict[str, dict[str, object]] = {}
    for key, rule in scheme.rules.items():
        rules[key] = {"weight": rule.weight}
        if RULES[key].tolerance:
            rules[key]["tolerance"] = f"{rule.tolerance:g} %" if rule.relative else rule.tolerance
    return {
        "marking": {"half_within": scheme.half_within, "without_readings": scheme.without_readings},
        "grades": {str(grade): least for grade, least in scheme.grades.items()},
        "questions": rules,
    }


def _scheme(tables: Mapping[str, Entry]) -> Scheme:
    def given(name: str, known: tuple[str, ...]) -> dict[str, Entry]:
        return tables[name].table(known) if name in tables else {}

    rules = RULES | {key: _rule(entry, key) for key, entry in given("questions", tuple(RULES)).items()}
    grades = GRADES | {
        int(key): entry.number(0, 100) for key, entry in given("grades", ("5", "4", "3")).items()
    }
    factors = given("marking", ("half_within", "without_readings"))
    scheme = Scheme(rules, grades, **{name: entry.number(1, 100) for name, entry in factors.items()})
    if not grades[5] >= grades[4] >= grades[3]:
        raise tables["grades"].error(_("a higher grade must not need a lower per cent."))
    if scheme.most == 0:
        raise tables["questions"].error(_("every weight is zero. Give some question a weight."))
    return scheme


def _rule(entry: Entry, key: str) -> Rule:
    keys, rule = entry.table(("weight", "tolerance")), RULES[key]
    if "weight" in keys:
        rule = replace(rule, weight=keys["weight"].number(0, 1000))
    if "tolerance" in keys:
        text = str(keys["tolerance"].value).strip()
        value = parse_number(text.removesuffix("%").strip())
        if value is None or value < 0:
            raise keys["tolerance"].error(_('expected a tolerance such as 0.3 or "2 %".'))
        rule = replace(rule, tolerance=value, relative=text.endswith("%") or key in ("coverage", "accuracy"))
    return rule


def _student(entry: Entry) -> Student:
    entry.table(("number", "name", "group", "code", "folder", "joint", "key"))
    name, group, code, folder, text = (
        entry.required(key).text() for key in ("name", "group", "code", "folder", "joint")
    )
    try:
        joint_file = JointFile.of(code, text)
    except KeyedError as error:
        raise entry.required("joint").error(str(error)) from None
    key = {question.key: entry.required("key").required(question.key).number() for question in questions()}
    return Student(int(entry.required("number").number(1)), name, group, code, folder, joint_file, key)
