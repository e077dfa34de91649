import pytest

from perno.lms.roster import Roster, read_roster
from perno.lms.students import Student
from perno.solver.errors import InputError
from support.lms import write_xlsx

CLASS = (Student("0071", "Niccolò D’Angelo"), Student("1072", "Anna Rossi"))
CLEAN = "id,name\n0071,Niccolò D’Angelo\n1072,Anna Rossi\n"


def roster(tmp_path, text, encoding="utf-8"):
    (tmp_path / "roster.csv").write_bytes(text.encode(encoding))
    return read_roster(tmp_path / "roster.csv")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_encoding(tmp_path, encoding, newline):
    assert roster(tmp_path, CLEAN.replace("\n", newline), encoding).students == CLASS


@pytest.mark.parametrize(
    "text",
    [
        "Elenco, appello\n\nMATRICOLA;Cognome;Nome\n0071;D’Angelo;Niccolò\n;;\n1072;Rossi;Anna",
        "sep=;\nStudent ID;Full name\n0071;Niccolò D’Angelo\n1072,00;Anna  Rossi\n",
        'student\tname\t\n="0071"\tNiccolo\u0300 D’Angelo\t\n 1072 \tAnna\xa0Rossi\t\n',
        'Student, "ID" \n"Niccolò D’Angelo" , \'0071\nStudent,ID\nAnna Rossi,1072.0\n',
        "#,N. matricola,Surname,Name\n1,0071,D’Angelo,Niccolò\n2,1072,Rossi,Anna\n,Totale: 2,,\n",
    ],
)
def test_any_layout(tmp_path, text):
    assert roster(tmp_path, text).students == CLASS


def test_a_guessed_encoding_is_said_to_be_one(tmp_path):
    assert "Windows-1252" in roster(tmp_path, CLEAN, "cp1252").warnings[0]
    assert roster(tmp_path, f"```csv\n{CLEAN}```\n", "utf-16") == Roster(CLASS)


def test_a_workbook(tmp_path):
    rows = [
        ["Class list"],
        [],
        ["", "Matricola", "Nome"],
        ["", "0071", CLASS[0].name],
        ["", 1072, "Anna Rossi"],
    ]
    assert read_roster(write_xlsx(tmp_path / "class.xlsx", rows)).students == CLASS


def test_the_email_stands_in_for_a_missing_id(tmp_path):
    text = (
        "First name,Last name,ID number,Email address\nA,B,,AB@example.com\nC,D,7,cd@example.com\n"
    )
    assert roster(tmp_path, text).students == (
        Student("ab@example.com", "A B", "ab@example.com"),
        Student("7", "C D", "cd@example.com"),
    )


def test_a_canvas_gradebook(tmp_path):
    text = (
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (4)\n,,,,,Manual Posting\n"
        '    Points Possible,,,,,10\n"Rossi, Anna",501,1072,ar@example.com,A,EX\n'
        '"Open, Cara",502,,co,A,\n"Student, Test",509,,f00,A,\n'
    )
    assert roster(tmp_path, text).students == (
        Student("1072", "Rossi, Anna", "ar@example.com"),
        Student("502", "Open, Cara"),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\nab1,A\n\nAB1,B\n", "line 4: the id 'AB1' is repeated, on line 2 and line 4"),
        ("name\nAnna\n", "line 1: the roster needs a column titled 'id' or 'email'"),
        ("id,colour\n1,red\n", "needs a column titled 'name'"),
        ("id,name\n", "no students"),
        ("id,name\n,Anna Rossi\n", "line 2: 'Anna Rossi' has neither an id nor an email"),
        ("id,name\n1.23457E+11,Anna\n", "line 2: a spreadsheet rounded the id"),
        ("id,name\n1,Rossi, Anna\n", "line 2: the row has more cells"),
        ('id,name\n1,"Anna\n2,Bob\n', "line 2: a quotation mark"),
        ("id,name\n1,\0\1\0\2x\n", "not a text file"),
        ("PK\3\4 cut", "damaged"),
    ],
)
def test_bad_rosters_name_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        roster(tmp_path, text)
