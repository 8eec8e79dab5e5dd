"""Show the repository and Binder buttons once the repository has an address."""

import os

from sphinx.application import Sphinx
from sphinx.config import Config


def add_buttons(app: Sphinx, config: Config) -> None:
    theme = config.html_theme_options
    if address := os.environ.get("NONLINTOOLS_REPOSITORY") or theme.get("repository_url"):
        theme.update(repository_url=address, use_repository_button=True)
        theme["launch_buttons"]["binderhub_url"] = "https://mybinder.org"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", add_buttons)
    return {"parallel_read_safe": True}
