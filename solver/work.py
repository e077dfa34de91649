"""A cap on work, counted in cells computed so that it ends the same way on every machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from perno.solver.errors import LimitError

_left: ContextVar[list[int] | None] = ContextVar("work_left", default=None)


@contextmanager
def work_limit(cells: int) -> Iterator[None]:
    """Raise LimitError once the block has computed more cells; an outer limit still holds."""
    outer = _left.get()
    allowed = min(cells, outer[0]) if outer else cells
    left = [allowed]
    token = _left.set(left)
    try:
        yield
    finally:
        _left.reset(token)
        if outer:
            outer[0] -= allowed - left[0]


def spend(cells: int) -> None:
    """Every pivot and every enumeration reports its work here."""
    left = _left.get()
    if left is not None:
        left[0] -= cells
        if left[0] < 0:
            raise LimitError("this takes more work than the limit allows; use a smaller problem")
