"""Random choices that are the same on every OS, Python version and PYTHONHASHSEED."""

import hashlib
import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class Rng:
    """Takes only raw bits from `random`, whose other methods may change between versions."""

    def __init__(self, *seed: str | int) -> None:
        digest = hashlib.sha256("\x1f".join(map(str, seed)).encode()).digest()
        self._bits = random.Random(int.from_bytes(digest)).getrandbits

    def between(self, low: int, high: int) -> int:
        """Both ends included."""
        return low + (self._bits(48) * (high - low + 1) >> 48)

    def chance(self, wins: int, out_of: int) -> bool:
        return self.between(1, out_of) <= wins

    def choice(self, items: Sequence[T]) -> T:
        return items[self._bits(48) * len(items) >> 48]

    def choices(self, items: Sequence[T], count: int) -> list[T]:
        bits, size = self._bits, len(items)
        return [items[bits(32) * size >> 32] for _ in range(count)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        result = list(items)
        for last in range(len(result) - 1, 0, -1):
            other = self.between(0, last)
            result[last], result[other] = result[other], result[last]
        return result

    def sample(self, items: Iterable[T], count: int) -> list[T]:
        return self.shuffled(items)[:count]
