"""Tidy the text of a mesh file for trimesh, which misreads or trips on much that programs and people write.

Only the geometry is kept. Sizes are checked first, so that a large file is refused at once.
"""

import itertools
import re
from collections.abc import Iterator

from ._surface import MAX_TRIANGLES, check_count

_MOST_ROWS = 10 * MAX_TRIANGLES  # leaves room for repeated and unused vertices
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|[-+]?(nan|inf|infinity)", re.A)
_CONTINUED = re.compile(r"^[ \t]*[vf][ \t](?:[^#\n\\]*\\\n)+", re.M)


def _check_rows(count: int) -> None:
    if count > _MOST_ROWS:
        raise ValueError(f"the mesh is too large: it has over {_MOST_ROWS:,} vertices and faces. Simplify it")


def _lines(text: str, keys: str) -> Iterator[tuple[int, str, list[str]]]:
    """Yield the number, the first word and the other words of each line that starts with one of ``keys``."""
    line, last = 1, 0
    for match in re.finditer(rf"^[ \t]*({keys})[ \t]([^#\n]*)", text, re.M):
        line, last = line + text.count("\n", last, match.start()), match.start()
        yield line, match[1], match[2].split()


def _count(text: str, key: str) -> int:
    return len(re.findall(rf"^[ \t]*{key}[ \t]", text, re.M))


def _numbers(line: int, words: list[str]) -> str:
    """Return numbers in one spelling. Spaces part them, so a comma can only be a decimal comma."""
    plain = [word.replace(",", ".").replace("−", "-").replace("d", "e") for word in words]
    for word, number in zip(words, plain, strict=True):
        if not _NUMBER.fullmatch(number):
            raise ValueError(f"line {line}: {word!r:.30} is not a number")
    return " ".join(plain)


def _vertex(line: int, words: list[str]) -> str:
    numbers = _numbers(line, words[:3])  # any more are a weight or a colour
    if len(words) < 3:
        raise ValueError(f"line {line}: a vertex needs three coordinates, but has {len(words)}")
    return numbers


def _corner(line: int, word: str, seen: int, total: int) -> int:
    """Return a face's vertex, from 1. A negative number counts back from the last vertex so far."""
    if not (match := re.fullmatch(r"([-+]?\d{1,9})(/.*)?", word)):
        raise ValueError(f"line {line}: {word!r:.30} is not a vertex's number")
    index = int(match[1]) + (seen + 1 if match[1][0] == "-" else 0)
    if not 1 <= index <= total:
        raise ValueError(f"line {line}: a face names vertex {match[1]}, but they are numbered 1 to {total}")
    return index


def obj(text: str, most: int) -> bytes:
    """Return an OBJ file of vertices and triangles alone. Other polygons become fans."""
    text = _CONTINUED.sub(lambda match: match[0].replace("\\\n", " "), text.lower())
    check_count(_count(text, "f"), most)
    _check_rows(total := _count(text, "v"))
    vertices: list[str] = []
    faces: list[str] = []
    for line, key, words in _lines(text, "[vf]"):
        if key == "v":
            vertices.append(f"v {_vertex(line, words)}")
            continue
        if len(words) < 3:
            raise ValueError(f"line {line}: a face needs three corners, but has {len(words)}")
        _check_rows(len(faces) + len(words))
        first, *rest = (_corner(line, word, len(vertices), total) for word in words)
        faces += [f"f {first} {second} {third}" for second, third in itertools.pairwise(rest)]
    return "\n".join(vertices + faces).encode()


def stl(text: str, most: int) -> bytes:
    """Return an STL file of one solid, with its vertices alone."""
    text = text.lower()
    count = _count(text, "vertex")
    check_count(count // 3, most)
    vertices = [f"vertex {_vertex(line, words)}\n" for line, _, words in _lines(text, "vertex")]
    if count != 3 * _count(text, "outer"):
        raise ValueError("the STL file is damaged or cut short: not every facet has three vertices")
    return "".join(["solid\n", *vertices, "endsolid\n"]).encode()


def ply_header(text: str, most: int) -> tuple[bytes, int]:
    """Return a PLY header with no comments, and the number of rows that it announces."""
    lines = [words for words in map(str.split, text.lower().split("\n")) if words]
    counts = {}
    for words in lines:
        if words[0] == "element":
            if len(words) != 3 or not re.fullmatch(r"[0-9]{1,12}", words[2]):
                raise ValueError(f"the PLY header is damaged at {' '.join(words)!r:.60}")
            counts[words[1]] = int(words[2])
    check_count(counts.get("face", 0), most)
    _check_rows(sum(counts.values()))
    kept = [" ".join(words) for words in lines if words[0] in ("format", "element", "property")]
    return "\n".join(["ply", *kept, "end_header\n"]).encode(), sum(counts.values())


def ply(text: str, most: int) -> bytes:
    """Return a text PLY file with no comments or empty lines."""
    head, end, body = text.lower().partition("end_header")
    if not end or len(head) > 20_000:
        raise ValueError("the PLY header is damaged: it has no end_header")
    header, count = ply_header(head, most)
    _check_rows(body.count("\n") // 3)
    rows = [
        (line, words)
        for line, row in enumerate(body.split("\n"), head.count("\n") + 1)
        if (words := row.split(maxsplit=999)) and not words[0].startswith(("comment", "#"))
    ]
    if len(rows) != count:
        raise ValueError(f"the PLY file is damaged: it announces {count:,} rows, but holds {len(rows):,}")
    # Single precision would lose digits that the text has.
    header = re.sub(rb"property float(32)? ", b"property double ", header)
    return header + "".join(f"{_numbers(line, words)}\n" for line, words in rows).encode()
