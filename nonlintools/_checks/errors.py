"""The one refusal that a caller may want to tell from the others."""

DEGENERATE = (
    "a regression fits it perfectly, or its regressors are collinear. That happens when a "
    "series follows an exact formula, takes only a few distinct values, or lies very far from "
    "zero for its spread. Check the data; otherwise demean them, or use fewer lags."
)


class Untestable(ValueError):
    """The series and the options are valid, but this test cannot be run on them. Another may."""
