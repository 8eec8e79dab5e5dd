"""Three p-values as a few plain sentences."""

from collections.abc import Mapping, Sequence

LEVEL = 0.05
UNIT_ROOT, LINEARITY, LONG_MEMORY = "a unit root", "linearity", "linear long memory"

_ANSWERS = {
    (True, True): "The series reverts to its {centre}, and it is nonlinear.",
    (True, False): "The series reverts to its {centre}, with no firm sign of nonlinearity.",
    (False, True): "The series is nonlinear, and it may have a unit root.",
    (False, False): "A linear series with a unit root would look like this one.",
}
_ON_LINEARITY = (
    "There is no firm sign of nonlinearity.",
    "The evidence on nonlinearity is mixed.",
    "It is nonlinear.",
)


def listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def shown(pvalue: float) -> str:
    return f"{pvalue:.3f}" if pvalue >= 0.001 else f"{pvalue:.1g}"


def _shows(pvalues: Mapping[str, float], fallen: Sequence[str]) -> str:
    def named(rejected: bool) -> list[str]:
        return [f"{n} (p = {shown(p)})" for n, p in pvalues.items() if (p <= LEVEL) == rejected]

    sentences = []
    if rejected := named(True):
        sentences.append(f"At 5%, the tests reject {listed(rejected)}.")
    if kept := named(False):
        start = "They" if rejected else "At 5%, the tests"
        sentences.append(f"{start} do not reject {listed(kept).replace(' and ', ' or ')}.")
    if fallen:
        subject = "rejections of {} do" if fallen[1:] else "rejection of {} does"
        sentences.append(f"The {subject.format(listed(fallen))} not survive the cautions.")
    return " ".join(sentences)


def _cannot_tell(firm: Mapping[str, bool], d: float, hidden: Sequence[str], plain: bool) -> str:
    if UNIT_ROOT in hidden:
        first = "Whether there is a unit root depends on what you make of the cautions."
    elif plain and not firm[UNIT_ROOT]:
        first = (
            "ADF with few lags rejects a unit root at 0.1%, but so it would if the changes had a "
            "strongly negative moving average. The sample is too short to tell the two apart."
        )
    elif not firm[UNIT_ROOT]:
        first = "A slow return would look like a unit root too."
    elif not firm[LONG_MEMORY] and d >= 0.4:
        first = f"The return may be as slow as that of long memory, which fits with d = {d:.2f}."
    else:
        first = "The tests do not measure how fast the series returns."
    second = {
        (True, True): "They do not say which nonlinear model fits, or rule out a break in the "
        "coefficients.",
        (True, False): "Linearity may fail through long memory, through coefficients that change, "
        "or through nonlinear changes, which the last test does not look for.",
        (False, True): "Only one of the two tests finds nonlinearity, which is weak evidence.",
        (False, False): "Mild nonlinearity can escape both tests of it.",
    }[firm[LINEARITY], firm[LONG_MEMORY]]
    return f"{first} {second}"


def paragraphs(
    pvalues: Mapping[str, float],
    allowed: Mapping[str, float],
    d: float,
    trending: bool,
    chapters: Sequence[str],
    plain: bool = False,
) -> list[tuple[str, str]]:
    """A topic and a paragraph each. `allowed` are the p-values with the hazards allowed for.

    `plain` says that ADF with few lags rejects firmly.

    A rejection counts only if it survives. A series is called nonlinear only if both of its linear
    rivals are rejected, which needs no correction for there being two tests.
    """
    firm = {null: max(p, allowed.get(null, 0)) <= LEVEL for null, p in pvalues.items()}
    fallen = [null for null, p in pvalues.items() if p <= LEVEL and not firm[null]]
    answer = _ANSWERS[firm[UNIT_ROOT], firm[LINEARITY] and firm[LONG_MEMORY]]
    if firm[LINEARITY] != firm[LONG_MEMORY]:
        start = "reverts to its {centre}" if firm[UNIT_ROOT] else "may have a unit root"
        answer = f"The series {start}. {_ON_LINEARITY[1]}"
    if fallen and not any(firm.values()):
        answer = "No rejection survives the cautions: the series may be linear, with a unit root."
    if plain and not firm[UNIT_ROOT]:
        answer = "The series seems to revert to its {centre}, but a unit root is not ruled out. "
        answer += _ON_LINEARITY[firm[LINEARITY] + firm[LONG_MEMORY]]
    if hidden := [n for n, p in allowed.items() if p <= LEVEL < pvalues[n]]:
        answer = answer if any(firm.values()) else "The answer turns on the cautions."
        answer += f" With the cautions allowed for, the tests reject {listed(hidden)}."
    return [
        ("Verdict", answer.format(centre="trend" if trending else "mean")),
        ("The data show", _shows(pvalues, fallen)),
        ("They cannot tell", _cannot_tell(firm, d, hidden, plain)),
        ("Further reading", f"In the book, see {listed(chapters)}."),
    ]
