"""Who sits an exam."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Student:
    """`id` is the student number or, where the roster has none, the email."""

    id: str
    name: str
    email: str = ""
