"""Judges for answers that have one right value, or one right collection of values."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Generic, TypeVar

from perno.grader.part import Fact, Finding, Judge, Judgement, Marking, follows, right, wrong
from perno.solver.model import ONE, ZERO
from perno.templates.text import Inline, Text, _, joined

T = TypeVar("T")
H = TypeVar("H", bound=Hashable)

Blame = tuple[str | None, Text]


@dataclass(frozen=True)
class Mistake(Generic[T]):
    """What a classic mistake would give. One that is `slight` costs only what a slip does."""

    name: str
    value: T
    text: Text
    slight: bool = False


def against(
    key: T,
    *,
    following: Callable[[Marking], T | None] | None = None,
    mistakes: Callable[[], Iterable[Mistake[T]]] | None = None,
    carry: Fact[T] | None = None,
) -> Judge[T]:
    """Compares with the key, then with what follows from earlier work, then replays mistakes.

    A vector or matrix with few wrong entries is a slip. `carry` hands the answer on when it is
    right, a slip or a known mistake, and never when it could have been invented.
    """

    def judge(given: T, marking: Marking) -> Judgement:
        judgement, value = _compare(given, marking)
        return judgement if carry is None or value is None else judgement.carrying(carry, value)

    def _compare(given: T, marking: Marking) -> tuple[Judgement, T | None]:
        if marking.same(given, key):
            return right(), key
        own = following(marking) if following else None
        if own is not None and marking.same(given, own):
            return follows(), own
        for mistake in mistakes() if mistakes else ():
            if marking.same(given, mistake.value):
                earned = 1 - marking.rubric.slip if mistake.slight else ZERO
                return wrong(mistake.text, mistake.name, earned), mistake.value
        slip = slip_in(given, key, marking) or (own and slip_in(given, own, marking))
        if slip:
            return Judgement((slip,)), given
        return wrong(not_right(given, key, marking)), None

    return judge


def is_rough(given: object, key: object, marking: Marking) -> bool:
    """Whether it would be right if any rounding were allowed."""
    return Marking(replace(marking.rubric, exact=False, decimals=1)).same(given, key)


def wrong_ratio(taken: Fraction, ratios: Iterable[Fraction]) -> str:
    """The name of the mistake, in any ratio test, of taking one that is not the smallest."""
    return "largest-ratio" if taken == max(ratios) else "ratio-not-smallest"


def not_right(given: object, key: object, marking: Marking) -> Text:
    if not is_rough(given, key, marking):
        return _("This is not the right value.")
    if marking.rubric.exact:
        return _("A rounded decimal is not accepted here: give the exact fraction.")
    return _("Give the exact fraction, or at least {k} decimal places.", k=marking.rubric.decimals)


def slip_in(given: object, key: object, marking: Marking) -> Finding | None:
    """A finding if a vector or matrix is right but for at most a third of its nonzero entries."""
    rows, expected = _as_rows(given), _as_rows(key)
    if not rows or [len(row) for row in rows] != [len(row) for row in expected]:
        return None
    cells = tuple(
        (i + 1, j + 1)
        for i, row in enumerate(expected)
        for j, entry in enumerate(row)
        if not marking.same(rows[i][j], entry)
    )
    if 3 * len(cells) > sum(bool(entry) for row in expected for entry in row):
        return None
    if len(rows) == 1:
        text = _("Entry {k} is wrong.", k=joined(j for _i, j in cells))
    else:
        places = (_("row {i}, column {j}", i=i, j=j) for i, j in cells)
        text = _("Wrong entries: {places}.", places=joined(places, "; "))
    return Finding(text, 1 - marking.rubric.slip, ONE, cells=cells)


def _as_rows(value: object) -> Sequence[Sequence[object]]:
    if not isinstance(value, tuple):
        return ()
    if all(isinstance(entry, Fraction) for entry in value):
        return (value,)
    return value if all(isinstance(row, tuple) for row in value) else ()


def judge_collection(
    given: Iterable[H],
    key: Sequence[H],
    show: Callable[[H], Inline],
    blame: Callable[[H], Blame],
) -> Judgement:
    """Each right member earns a share and each wrong one costs a share, so listing all earns none.

    The members must be in a normal form, so that equal ones are equal.
    """
    listed = list(dict.fromkeys(given))
    share = Fraction(1, max(len(key), 1))
    found = [member for member in listed if member in key]
    findings = []
    if found:
        text = _("Right: {members}.", members=joined(map(show, found), "; "))
        findings.append(Finding(text, share * len(found), share * len(found)))
    elif not key:
        findings.append(Finding(_("There is none to find."), ONE, ONE))
    for member in listed:
        if member not in key:
            mistake, text = blame(member)
            findings.append(Finding(text, -share, ZERO, mistake))
    if missing := len(key) - len(found):
        text = _("Missing: {k} of the {total}.", k=missing, total=len(key))
        findings.append(Finding(text, ZERO, share * missing))
    return Judgement(tuple(findings))


def charged_once(judgement: Judgement) -> Judgement:
    """Of a collection whose one wrong member stands for a missing one, which is cost enough."""
    findings = (replace(each, earned=max(each.earned, ZERO)) for each in judgement.findings)
    return replace(judgement, findings=tuple(findings))


def combined(judged: Sequence[tuple[Inline, int, Judgement]]) -> Judgement:
    """Several judgements, each with its label and weight, as one."""
    total = sum(weight for _label, weight, _judgement in judged)
    findings = (
        replace(
            finding,
            text=joined((label, finding.text), ": "),
            earned=finding.earned * Fraction(weight, total),
            worth=finding.worth * Fraction(weight, total),
        )
        for label, weight, judgement in judged
        for finding in judgement.findings
    )
    facts = {name: fact for _label, _weight, each in judged for name, fact in each.facts.items()}
    return Judgement(tuple(findings), facts)


def as_follow_through(judgement: Judgement) -> Judgement:
    """A judgement made against the student's own earlier result, and not the true one."""
    note = Finding(_("This is marked against your own earlier result."), follow_through=True)
    return replace(judgement, findings=(note, *judgement.findings))


def better_of(true: Judgement, own: Judgement | None) -> Judgement:
    """Follow-through never costs: the true key wins unless the student's own result earns more."""
    return true if own is None or own.earned <= true.earned else as_follow_through(own)
