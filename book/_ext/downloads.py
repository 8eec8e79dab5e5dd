"""Offer each chapter as a plain notebook, with and without its solutions."""

import itertools
import re
from pathlib import Path
from typing import Any

import nbformat
from pybtex.database import parse_file
from sphinx.application import Sphinx


def _citations(path: Path) -> dict[str, tuple[str, str]]:
    found = {}
    for key, entry in parse_file(path).entries.items():
        *others, last = (" ".join(person.last_names) for person in entry.persons["author"])
        found[key] = " and ".join(filter(None, [", ".join(others), last])), entry.fields["year"]
    return found


def plain(notebook: Any, citations: dict[str, tuple[str, str]], solutions: bool) -> Any:
    """The notebook with the book's own markup turned into what Jupyter renders."""

    def cite(match: re.Match[str]) -> str:
        return ("{} ({})" if match[1] == "t" else "({} {})").format(*citations[match[2]])

    cells, solving, numbers = [], False, itertools.count(1)
    for cell in notebook.cells:
        opens, closes = (f"{{solution-{edge}}}" in cell.source for edge in ("start", "end"))
        hidden, solving = (solving or opens) and not solutions, (solving or opens) and not closes
        if cell.cell_type == "markdown":
            text = re.sub(r"\{cite:([tp])\}`(.+?)`", cite, cell.source)
            text = re.sub(r":::\{exercise\}", lambda _: f"### Exercise {next(numbers)}.", text)
            text = re.sub(r":::\{solution-start\}.*", "**Solution.**", text)
            text = re.sub(r":::\{admonition\} (.*)", r"**\1**", text)
            text = re.sub(r"(?m)^:(::|label:|class:).*", "", text)
            cell.source = re.sub(r"\[([^]]+)\]\(\.\./book/[^)]+\)", r"\1", text).strip()
        if cell.source and not hidden:
            cells.append(cell)
    notebook.cells = cells
    return notebook


def write_notebooks(app: Sphinx) -> None:
    folder = Path(app.outdir, "notebooks")
    folder.mkdir(parents=True, exist_ok=True)
    citations = _citations(Path(app.srcdir, "book/references.bib"))
    for path in Path(app.srcdir, "chapters").glob("*.ipynb"):
        for suffix in ("", "-no-solutions"):
            notebook = plain(nbformat.read(path, 4), citations, solutions=not suffix)
            nbformat.write(notebook, folder / f"{path.stem}{suffix}.ipynb")


def add_links(app: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    if page.startswith("chapters/"):
        stem = f"../notebooks/{page.removeprefix('chapters/')}"
        links = (
            f'<p class="nt-downloads">Download the notebook <a download href="{stem}.ipynb">with '
            f'solutions</a> or <a download href="{stem}-no-solutions.ipynb">without</a>.</p>'
        )
        context["body"] = context["body"].replace("</h1>", f"</h1>{links}", 1)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", write_notebooks)
    app.connect("html-page-context", add_links)
    return {"parallel_read_safe": True}
