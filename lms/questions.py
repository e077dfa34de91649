"""A question bank, before it is put into an LMS's format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from xml.etree.ElementTree import Element, SubElement, indent, tostring


@dataclass(frozen=True)
class Gap:
    """A box that the LMS compares, as text, with each of `accepted`; with `options`, a menu."""

    accepted: tuple[str, ...]
    share: Fraction
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class Question:
    """`content` is HTML, with gaps between its pieces. Without gaps, the answer is a text.

    `template` is what that text starts as, and `key` is HTML that only graders see.
    """

    name: str
    content: tuple[str | Gap, ...]
    template: str = ""
    key: str = ""
    images: Mapping[str, bytes] = field(default_factory=dict)

    @property
    def gaps(self) -> list[Gap]:
        return [piece for piece in self.content if isinstance(piece, Gap)]


@dataclass(frozen=True)
class Pool:
    """The variants of one question, of which the LMS draws one for each student."""

    title: str
    points: Fraction
    questions: tuple[Question, ...]


_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def add(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """New elements along a path such as name/text; the last gets the text and the attributes."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.text = text
    parent.attrib.update(attributes)
    return parent


def xml_bytes(root: Element) -> bytes:
    indent(root)
    text = _NOT_XML.sub("", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()
