"""Tell the notebooks that they are running for the site, and where its slider frames go."""

import os
from pathlib import Path

from sphinx.application import Sphinx


def name_frames_folder(app: Sphinx) -> None:
    os.environ["NONLINTOOLS_FRAMES"] = str(Path(app.outdir).resolve() / "_frames")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", name_frames_folder)
    return {"parallel_read_safe": True}
