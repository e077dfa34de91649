import pytest

from perno.lms.matching import Register
from perno.lms.people import Person
from perno.lms.students import Student

CLASS = [
    Student("0071", "Anna Rossi", "anna@example.com"),
    Student("72", "Niccolò D'Angelo"),
    Student("073", "Sample Namesake"),
    Student("0073", "Sample Namesake"),
]


@pytest.mark.parametrize(
    ("person", "index"),
    [
        (Person(("71",)), 0),
        (Person(("00072",)), 1),
        (Person(("073",)), 2),
        (Person(email="anna@example.com", name="A. R."), 0),
        (Person(name="ROSSI, Anna"), 0),
        (Person(email="n@example.com", name="Niccolo DAngelo"), 1),
        (Person(("1.2E+11",), name="Anna Rossi"), 0),
        # Canvas's number is another student's id.
        (Person(("72",), name="rossianna", account="canvas:72"), 0),
        (Person(("73",)), None),
        (Person(name="Sample Namesake"), None),
        (Person(("72",), email="anna@example.com"), None),
        (Person(("72",), name="Anna Rossi"), None),
        (Person(("99",), name="Anna Rossi"), None),
        (Person(email="other@example.com", name="Anna Rossi"), None),
    ],
)
def test_a_student_is_found_only_when_nothing_disagrees(person, index):
    assert Register(CLASS).find(person).index == index


def test_namesakes_with_accounts_of_their_own_stay_apart():
    register = Register(CLASS)
    register.learn(0, Person(name="Anna Rossi", account="moodle:5"))
    assert register.find(Person(account="moodle:5")).index == 0
    assert register.find(Person(name="Anna Rossi", account="moodle:6")).index is None
