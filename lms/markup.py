"""The text and the tables of an HTML page."""

import re
from html.parser import HTMLParser

_BLOCKS = frozenset({"p", "div", "li", "tr", "pre", "table", "h1", "h2", "h3", "h4", "h5", "h6"})
_UNSEEN = frozenset({"style", "script", "title"})


def is_html(text: str) -> bool:
    return bool(re.match(r"\s*<(?:!doctype|html|table|head|body|meta|p\b|div)", text, re.I))


def html_text(page: str) -> str:
    """What a browser would show: a line for each paragraph or table row, tabs between cells."""
    parser = _Text()
    parser.feed(page)
    parser.close()
    return "\n".join(line.strip() for line in "".join(parser.pieces).split("\n")).strip()


def html_rows(page: str) -> list[tuple[str, ...]]:
    """Every table row. Cells keep their newlines."""
    parser = _Rows()
    parser.feed(page)
    parser.close()
    return [tuple("".join(cell) for cell in cells) for cells in parser.rows]


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.inside = dict.fromkeys([*_UNSEEN, "pre", "td", "th"], False)

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag == "br":
            self.pieces.append("\n")
        elif tag == "sup":
            self.pieces.append("^")
        self._edge(tag, opens=True)

    def handle_endtag(self, tag: str) -> None:
        self._edge(tag, opens=False)

    def _edge(self, tag: str, opens: bool) -> None:
        if tag in self.inside:
            self.inside[tag] = opens
        if tag in ("td", "th"):
            self.pieces.append("\t" if opens else "")
        elif tag == "table" and not opens:
            self.pieces.append("\n")
        elif tag in _BLOCKS and not (self.inside["td"] or self.inside["th"]):
            self.pieces += [] if self.pieces[-1:] == ["\n"] else ["\n"]

    def handle_data(self, data: str) -> None:
        if any(self.inside[tag] for tag in _UNSEEN):
            return
        if not self.inside["pre"]:
            data = re.sub(r"[ \t\n]+", " ", data)
        if data != " " or self.pieces[-1:] != ["\n"]:
            self.pieces.append(data.replace("\xa0", " "))


class _Rows(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[list[str]]] = []
        self.cell: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag == "tr":
            self.rows.append([])
            self.cell = None
        elif tag in ("td", "th") and self.rows:
            self.cell = []
            self.rows[-1].append(self.cell)
        elif tag == "br":
            self.handle_data("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.cell = None

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.cell.append(data)
