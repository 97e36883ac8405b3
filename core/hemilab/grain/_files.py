"""Read a mesh from an OBJ, STL or PLY file."""

import io
import os
from pathlib import Path

from .. import _tables
from ._shape import Shape
from ._surface import MAX_TRIANGLES


def parse(data: bytes, name: str, most: int = MAX_TRIANGLES) -> Shape:
    """Return the shape in a file's contents."""
    import trimesh

    mesh = trimesh.load_mesh(
        io.BytesIO(data), Path(name).suffix[1:].lower(), process=False, skip_materials=True
    )
    if len(mesh.faces) > most:
        raise ValueError(
            f"the mesh is too large: it has {len(mesh.faces):,} triangles, and the limit is {most:,}"
        )
    return Shape(mesh.vertices, mesh.faces)


def load(path: str | os.PathLike[str]) -> Shape:
    """Return the shape in an OBJ, STL or PLY file, in any unit of length."""
    return parse(_tables.read_file(path), Path(path).name)
