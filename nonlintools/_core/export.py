"""Results as LaTeX, Markdown, CSV and JSON. A series' name stays plain text in all of them."""

import csv
import io
import json
import math
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .result import TestResult

JSON_FORMAT = 1

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a row's closing \\, these would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}
_TEXT_COLUMNS = ("Series", "Test", "Null")


def one_line(text: str) -> str:
    """Replace line breaks and other control characters by spaces."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+", " ", text)


def _latex(text: str) -> str:
    return "".join(_LATEX.get(character, character) for character in one_line(text))


def _markdown(text: str) -> str:
    text = one_line(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_{}\[\]|$~])", r"\\\1", text)


def _spreadsheet_safe(value: Any) -> Any:
    """A leading apostrophe stops a spreadsheet from running text as a formula."""
    if isinstance(value, tuple):
        return str(list(value))
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value


class Exportable:
    """The exports of one result or of several. Each returns text and writes no file."""

    def _results(self) -> list["TestResult"]:
        raise NotImplementedError

    def _extras(self) -> dict[str, Any]:
        """What JSON holds besides the results."""
        return {}

    def _records(self) -> list[dict[str, Any]]:
        return [result._record() for result in self._results()]

    def _cells(self) -> list[dict[str, str]]:
        """The short table that goes into a paper."""
        results = self._results()
        named = any(result._series for result in results)
        return [
            {
                **({"Series": result._series or ""} if named else {}),
                "Test": result._description.name,
                "Null": result._description.null.split(",")[0],
                "Statistic": f"{result.statistic:.3f}",
                "P-value": result._pvalue_text(),
                "5% critical": f"{result.critical_values['5%']:.3f}",
                "Lags": result._lags_text(),
                "Obs.": str(result.nobs),
            }
            for result in results
        ]

    def _footnote(self) -> str:
        """Each test's options and source of p-values, which a table of results must state."""
        names: dict[str, dict[str, None]] = {}
        for result in self._results():
            about = result._description
            how = [about.options, f"lags {about.lag_rule}", f"p-value from {result._null.source}"]
            names.setdefault("; ".join(filter(None, how)), {})[about.name] = None
        return " ".join(f"{', '.join(tests)}: {how}." for how, tests in names.items())

    def to_latex(self) -> str:
        """A ``tabular`` that needs no package, with the options in a comment below it."""
        cells = self._cells()
        layout = "".join("l" if name in _TEXT_COLUMNS else "r" for name in cells[0])

        def entry(name: str, text: str) -> str:
            return _latex(text) if name in (*_TEXT_COLUMNS, "Lags") else f"${text}$"

        head = " & ".join(map(_latex, cells[0])) + r" \\"
        rows = [" & ".join(entry(*item) for item in row.items()) + r" \\" for row in cells]
        lines = [rf"\begin{{tabular}}{{{layout}}}", r"\hline", head, r"\hline", *rows, r"\hline"]
        return "\n".join([*lines, r"\end{tabular}", f"% {self._footnote()}", ""])

    def to_markdown(self) -> str:
        """A pipe table, with the options in a paragraph below it."""
        cells = self._cells()
        rule = [":--" if name in _TEXT_COLUMNS else "--:" for name in cells[0]]
        rows = [
            list(cells[0]),
            rule,
            *([_markdown(text) for text in row.values()] for row in cells),
        ]
        lines = ["| " + " | ".join(row) + " |" for row in rows]
        return "\n".join([*lines, "", _markdown(self._footnote()), ""])

    def to_csv(self) -> str:
        """Comma-separated values at full precision, a row for each test."""
        records = self._records()
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*records[0], "notes"])
        for record, result in zip(records, self._results(), strict=True):
            writer.writerow(map(_spreadsheet_safe, [*record.values(), " ".join(result.notes)]))
        return text.getvalue()

    def to_json(self) -> str:
        """An object with ``format`` (1) and ``results``, a list with everything about each test."""
        results = []
        for result in self._results():
            record = {k: v for k, v in result._record().items() if k not in result.critical_values}
            results.append(
                record
                | {
                    "pvalue_text": result._pvalue_text(),
                    "critical_values": result.critical_values,
                    "lag_rule": result._description.lag_rule,
                    # JSON has no infinity, which a long-memory test's mean_exp can reach.
                    "components": {
                        k: None if v == math.inf else v for k, v in result.components.items()
                    },
                    "notes": result.notes,
                }
            )
        document = {"format": JSON_FORMAT, "results": results, **self._extras()}
        return json.dumps(document, indent=2, allow_nan=False) + "\n"
