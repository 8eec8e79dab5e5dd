"""``nonlintools test``."""

import argparse
import inspect
import sys
from pathlib import Path

from .._battery.battery import Battery, run_tests, usual_tests
from .._procedures.record import Options, Record, records
from .._reports.export import one_line
from .._runtime.files import write_atomically
from . import _options, _series

SUMMARY = "test the series in a file"
EXAMPLES = """examples:
  nonlintools test rate.csv
  nonlintools test prices.xlsx --column CPI --log --diff --start 1973-08 --bootstrap 999 --seed 1
  nonlintools test rates.dta --all-columns --test kss --test kruse --lags 1 --format latex"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _series.add_arguments(parser)
    _options.add_arguments(parser)
    add = parser.add_argument_group("the output").add_argument
    add("--format", choices=["text", "markdown", "latex", "csv", "json"], default="text")
    add("--output", type=Path, metavar="FILE", help="write to this file, which must be new")


def _chosen(args: argparse.Namespace, options: Options) -> list[Record]:
    tests = [records()[name] for name in dict.fromkeys(args.test or ())] or usual_tests(args.trend)
    for name in options:
        if not any(name in test.options for test in tests):
            raise ValueError(f"None of the chosen tests takes {_options.flag(name)}. Leave it out.")
    for test in tests:
        for name, default in (test.defaults | test.supplied | options).items():
            if default is inspect.Parameter.empty:
                flag = _options.flag(name)
                example = f", such as {flag} {test.examples[0][name]}"
                raise ValueError(f"{test.name} has no default for {name}. Add {flag}{example}.")
        if args.trend == "ct" and "trend" not in test.options:
            raise ValueError(f"{test.name} cannot allow for a trend. Leave it, or --trend, out.")
    return tests


def _text(report: Battery, kind: str) -> str:
    shown = report if report.results[1:] or report.not_run else report.results[0]
    return f"{shown!r}\n" if kind == "text" else getattr(shown, f"to_{kind}")()


def run(args: argparse.Namespace) -> None:
    options = _options.given(args)
    tests = _chosen(args, options)
    if args.output and (args.output.exists() or not args.output.parent.is_dir()):
        problem = "exists already" if args.output.exists() else "is in a folder that does not exist"
        raise ValueError(f"{args.output} {problem}. Choose another name for --output.")
    report = run_tests(_series.series(args), tests, options)
    if args.format not in ("text", "json"):  # the other formats have no room for the reasons
        for name, test, reason in report.not_run:
            print(one_line(f"nonlintools: {test} was not run on {name}. {reason}"), file=sys.stderr)
    if args.output:
        write_atomically(args.output, _text(report, args.format))
    else:
        print(_text(report, args.format), end="")
