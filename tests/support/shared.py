"""The reference files kept beside the repository. Tests on them skip when they are absent."""

import json
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def cases(file):
    """The lines of a file in ../shared/cases, to parametrise over."""
    path = SHARED / "cases" / file
    if not path.exists():
        return [pytest.param(None, marks=needs_shared)]
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
