"""three.js and its controls, as trimesh ships them for its own viewer."""

import zipfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# The page that trimesh ships is one script: the libraries, and then its own use of them.
_START, _END = "<script>", "var camera,controls"


@cache
def three_js() -> str | None:
    """With the notices that it comes with. None if this trimesh has no such viewer."""
    package = find_spec("trimesh")  # which finds the folder without the time that an import takes
    if package is None or package.origin is None:
        return None
    try:
        with zipfile.ZipFile(Path(package.origin).parent / "resources/templates/viewer.zip") as own:
            page = own.read("viewer.html.template").decode()
    except (OSError, KeyError, UnicodeError, zipfile.BadZipFile):
        return None
    script, end, _ = page.partition(_START)[2].rpartition(_END)
    is_usable = end and "THREE.TrackballControls" in script and "</script" not in script
    return script if is_usable else None
