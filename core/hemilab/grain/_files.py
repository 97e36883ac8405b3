"""Read a mesh from an OBJ, STL or PLY file. The contents tell the format."""

import io
import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from .. import _tables
from .._types import Array
from . import _mesh_text
from ._shape import Shape
from ._surface import MAX_TRIANGLES, check_count

_ADVICE = "export the mesh as OBJ, STL or PLY"
_STL_HEADER, _STL_TRIANGLE = 84, 50  # bytes


def _binary_stl(data: bytes, name: str, most: int) -> bytes | None:
    """Return the file without any padding, if it is a binary STL. Its first words may be anything."""
    count = int.from_bytes(data[_STL_HEADER - 4 : _STL_HEADER], "little")
    size = _STL_HEADER + _STL_TRIANGLE * count
    # Text in any encoding reads as a count of more than 2^16, and so large a file is not cut short.
    if len(data) < _STL_HEADER or (len(data) != size and (count >> 16 or not name.lower().endswith(".stl"))):
        return None
    check_count(count, most)
    if len(data) < size or (len(data) - size >= _STL_TRIANGLE and data[size:].strip(b"\0")):
        found = (len(data) - _STL_HEADER) // _STL_TRIANGLE
        raise ValueError(f"the STL file is damaged: it announces {count:,} triangles, but holds {found:,}")
    return bytes(_STL_HEADER - 4) + data[_STL_HEADER - 4 : size]


def _tidied(data: bytes, name: str, most: int) -> tuple[str, bytes]:
    """Return the format, and the contents in the plain form that trimesh reads."""
    if stl := _binary_stl(data, name, most):
        return "stl", stl
    if binary := re.match(rb"(ply\s.{0,9999}?format\s+binary.{0,9999}?end_header\r?\n)", data, re.S):
        return "ply", _mesh_text.ply_header(binary[0].decode("latin-1"), most)[0] + data[binary.end() :]
    text = _tables.decode(data, _ADVICE)
    if re.match(r"\s*ply\s", text, re.I):
        return "ply", _mesh_text.ply(text, most)
    if re.search(r"^[ \t]*v[ \t]", text, re.M | re.I):
        return "obj", _mesh_text.obj(text, most)
    if re.search(r"^[ \t]*vertex[ \t]", text, re.M | re.I):
        return "stl", _mesh_text.stl(text, most)
    raise ValueError(f"the file holds no vertices in a known format: {_ADVICE}")


def _arrays(kind: str, data: bytes) -> tuple[Array, Array]:
    """Return the vertices, and faces that may have any number of corners.

    trimesh's readers are called directly. Its Trimesh would merge vertices closer than 1e-8, which wrecks
    a grain given in metres, and its `load` would look for the files that this one names.
    """
    from trimesh.exchange import obj, ply, stl

    readers: dict[str, Any] = {"obj": obj.load_obj, "ply": ply.load_ply, "stl": stl.load_stl}
    try:
        with np.errstate(all="ignore"):
            mesh = readers[kind](
                io.BytesIO(data), skip_materials=True, maintain_order=True, fix_texture=False
            )
    except Exception as error:  # a damaged file can raise anything
        hint = ", or is binary with faces of different sizes" if b"format binary" in data[:99] else ""
        raise ValueError(
            f"the {kind.upper()} file is damaged or cut short{hint}: export it as triangles"
        ) from error
    mesh = next(iter(mesh.get("geometry", {}).values()), mesh)
    if mesh.get("faces") is None:
        raise ValueError("the file has no faces: a cloud of points must first be made into a surface")
    return np.asarray(mesh["vertices"]), np.asarray(mesh["faces"])


def parse(data: bytes, name: str = "", most: int = MAX_TRIANGLES) -> Shape:
    """Return the shape in a file's contents, if it has at most ``most`` triangles. No other file is read."""
    _tables.check_size(len(data))
    kind, data = _tidied(data, name, most)
    vertices, faces = _arrays(kind, data)
    if faces.ndim == 2 and faces.shape[1] > 3:
        check_count(len(faces) * (faces.shape[1] - 2), most)
        faces = faces[:, [[0, i, i + 1] for i in range(1, faces.shape[1] - 1)]].reshape(-1, 3)
    check_count(len(faces), most)
    return Shape(vertices, faces)


def load(path: str | os.PathLike[str]) -> Shape:
    """Return the shape in an OBJ, STL or PLY file, in any unit of length."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be a file's path, got {path!r:.60}")
    try:
        return parse(_tables.read_file(path), Path(path).name)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from error
