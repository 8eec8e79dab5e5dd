"""The order of observations comes from real dates, and is never guessed."""

import cftime
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import nonlintools as nt
from nonlintools._checks.series import check_series

Y = nt.dgp.ARIMA(ar=0.3, d=1).sample(120, rng=7)
MONTHS = pd.date_range("1994-01", periods=120, freq="MS")
QUARTERS = pd.period_range("1980Q1", periods=120, freq="Q")
DAYS = pd.bdate_range("1999-10-01", periods=120)
HOURS = pd.date_range("2021-03-25", periods=120, freq="h")
WEEKS = pd.date_range("2019-01-04", periods=120, freq="W-FRI")
YEARS = np.arange(1901, 2021)
FRENCH = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."
POLISH = "sty lut mar kwi maj cze lip sie wrz paź lis gru"
each = pytest.mark.parametrize


def levels(**arrays):
    return pd.MultiIndex.from_arrays(list(arrays.values()), names=list(arrays))


def named_months(names):
    return pd.Index([f"{names.split()[d.month - 1]} {d.year}" for d in MONTHS])


def model_months(kind):
    return pd.Index([kind(d.year - 1900, d.month, 16) for d in MONTHS])


MONTHLY = ["%Y-%m", "%Y-%m-%d", "%YM%m", "%Y:%m", "%Y.%m", "%m/%Y", "%b %Y", "%B %Y", "%b-%y"]
MONTHLY += ["%y-%b", "%Y %b", "%Y%m", "%d/%m/%Y", "%m/%d/%Y", "%m/%d/%y", "%Y年%m月"]
DAILY = ["%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%Y/%m/%d", "%Y%m%d", "%d%b%Y", "%d-%b-%y"]
DAILY += ["%b %d, %Y", "%A, %d %B %Y", "%Y-%m-%dT00:00:00Z", "%d%b%Y:00:00:00"]
QUARTERLY = ["%YQ%q", "%Y-Q%q", "Q%q %Y", "%Y:%q", "%Y-T%q", "%qQ%y", "%yQ%q", "%Y%q"]
CALENDARS = {
    **{f"months {form}": MONTHS.strftime(form) for form in MONTHLY},
    **{f"days {form}": DAYS.strftime(form) for form in DAILY},
    **{f"quarters {form}": QUARTERS.strftime(form) for form in QUARTERLY},
    "hours as text": HOURS.strftime("%m/%d/%Y %I:%M %p"),
    "offsets": HOURS.tz_localize("UTC").tz_convert("Europe/Berlin").astype(str),
    "ISO weeks": WEEKS.strftime("%G-W%V"),
    "French": named_months(FRENCH),
    "financial years": pd.Index([f"{y}/{(y + 1) % 100:02}" for y in YEARS]),
    "World Bank years": pd.Index([f"{y} [YR{y}]" for y in YEARS]),
    "years as text": pd.Index(YEARS.astype(str)),
    "year": pd.Index(YEARS, name="Year"),
    "fiscal year": pd.Index(YEARS, name="fiscal_year", dtype="Int64"),
    "early years": pd.Index(YEARS - 1300, name="year"),
    "decimal years": pd.Index(1980 + np.arange(120) / 4),
    "199401": pd.Index(100 * MONTHS.year + MONTHS.month),
    "19991001": pd.Index(DAYS.strftime("%Y%m%d").astype(int)),
    "periods": QUARTERS,
    "periods as objects": QUARTERS.astype(object),
    "date objects": pd.Index(MONTHS.date),
    "categories": pd.CategoricalIndex(MONTHS),
    "intervals": pd.interval_range(MONTHS[0], periods=120, freq="MS"),
    "Arrow times": pd.Index(MONTHS, dtype=pd.ArrowDtype(pa.timestamp("s"))),
    "Arrow days": pd.Index(MONTHS.date, dtype=pd.ArrowDtype(pa.date32())),
    "no leap years": model_months(cftime.DatetimeNoLeap),
    "30 February": pd.Index(cftime.num2date(range(120), "days since 2000-01-01", "360_day")),
    "one country": levels(country=["A"] * 120, date=MONTHS),
    "one country's years": levels(year=YEARS, id=[7] * 120),
    "year and month": levels(year=MONTHS.year, month=MONTHS.month),
    "year and month's name": levels(Jahr=MONTHS.year, Monat=MONTHS.month_name()),
    "year and quarter": levels(year=QUARTERS.year, quarter=QUARTERS.strftime("Q%q")),
    "year and period": levels(year=MONTHS.year, period=MONTHS.strftime("M%m")),
    "year, month and day": levels(year=DAYS.year, month=DAYS.month, day=DAYS.day),
    "grouped by year and month": pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month]),
    "day and hour": levels(date=HOURS.normalize(), hour=HOURS.hour),
    "day and time": levels(date=HOURS.date, time=HOURS.time),
    "regime and date": levels(regime=["fixed"] * 50 + ["floating"] * 70, date=MONTHS),
}
COUNTS = {
    "t": pd.RangeIndex(120, name="t"),
    "Stata's months": pd.Index(np.arange(408, 528), name="month"),
    "R's days": pd.Index(1991.5 + np.arange(120) / 260),
    "elapsed": pd.to_timedelta(np.arange(120), unit="s"),
    "times of day": pd.Index(pd.date_range("2001", periods=120, freq="min").time),
}


@each("index", (CALENDARS | COUNTS).values(), ids=CALENDARS | COUNTS)
def test_dates_settle_the_order(index):
    y = pd.Series(Y, index)
    forwards, backwards = check_series(y), check_series(y.iloc[::-1])
    assert np.array_equal(forwards.values, Y) and np.array_equal(backwards.values, Y)
    assert forwards.notes == () and "newest first" in backwards.notes[0]
    assert list(forwards.labels) == list(backwards.labels)
    if index.nlevels == 1:
        assert list(forwards.labels) == list(index)


@each("index", CALENDARS.values(), ids=CALENDARS)
def test_dates_in_any_form_are_checked(index):
    y = pd.Series(Y, index)
    with pytest.raises(ValueError, match="skip"):
        check_series(y.iloc[np.r_[:50, 65:120]])
    with pytest.raises(ValueError, match="out of order"):
        check_series(y.iloc[np.r_[60:120, :60]])
    with pytest.raises(ValueError, match="panel"):
        check_series(pd.concat([y, y]))


def test_labels_are_those_of_the_tested_values():
    y = pd.Series(np.r_[np.nan, Y[1:]], levels(year=MONTHS.year, month=MONTHS.month))
    assert list(check_series(y.iloc[::-1]).labels) == list(MONTHS[1:])
    assert check_series(Y).labels is None


ROW_LABELS = {
    "default": pd.RangeIndex(120),
    "reversed": pd.RangeIndex(120)[::-1],
    "shuffled": np.random.default_rng(0).permutation(5000)[:120],
    "two pieces": np.r_[:60, :60],
    "every third row or so": 1500 + np.cumsum(np.arange(120) % 3 + 2),
    "beyond any projection": np.arange(2199, 2079, -1),
    "a large table's": np.arange(199_120, 199_000, -1),
    "names": [f"obs {i}" for i in range(120, 0, -1)],
    "numbers as text": np.arange(120)[::-1].astype(str),
    "sections": [f"{i // 25}.{i // 5 % 5}.{i % 5}" for i in range(120, 0, -1)],
    "month of the year": pd.Index(MONTHS.month, name="month"),
    "one group": levels(id=["A"] * 120, row=np.arange(120)[::-1]),
}


@each("index", ROW_LABELS.values(), ids=ROW_LABELS)
def test_row_labels_change_nothing(index):
    checked = check_series(pd.Series(Y, index))
    assert np.array_equal(checked.values, Y)
    assert (checked.notes, checked.labels) == ((), None)


def test_rising_years_need_no_name():
    checked = check_series(pd.Series(Y, YEARS))
    assert np.array_equal(checked.values, Y) and list(checked.labels) == list(YEARS)


@each("years", [YEARS[::-1], range(2020, 1900, -1), np.arange(2021)[:1900:-1]])
def test_falling_numbers_that_may_be_years_are_refused(years):
    y = pd.Series(Y[::-1], pd.Index(years, copy=False))
    with pytest.raises(ValueError, match=r'in doubt.*rename_axis\("year"\).*reset_index'):
        check_series(y)
    assert np.array_equal(check_series(y.rename_axis("year")).values, Y)


@pytest.fixture(scope="module")
def panel():
    """Forty series, each newest first, so that sorting leaves row labels that fall like years."""
    rows = pd.MultiIndex.from_product([range(40), range(2020, 1960, -1)], names=["id", "year"])
    return pd.DataFrame({"v": np.random.default_rng(0).normal(size=2400)}, rows).reset_index()


def test_no_group_of_a_sorted_panel_is_tested_backwards(panel):
    expected = [nt.kruse(v[::-1]).statistic for v in panel.v.to_numpy().reshape(40, 60)]
    ordered = panel.sort_values(["id", "year"])
    for groups in (ordered.groupby("id").v, panel.set_index(["id", "year"]).v.groupby("id")):
        assert list(groups.apply(lambda y: nt.kruse(y).statistic)) == expected
    assert [nt.kruse(rows).statistic for _, rows in panel.groupby("id")] == expected
    with pytest.raises(ValueError, match="in doubt"):
        nt.kruse(ordered.v[ordered.id == 32])


def test_a_panel_is_not_one_series(panel):
    shapes = [panel, panel.set_index(["id", "year"]).v, panel.set_index(["year", "id"]).v]
    shapes += [panel.sort_values("year"), panel[["id", "v"]], panel.assign(w=panel.v**2)]
    shapes += [panel.assign(year=range(2400)), panel.set_index("id", append=True).v]
    for y in shapes:
        for function in (nt.kruse, nt.battery, nt.models.fit_k_estar):
            with pytest.raises(ValueError, match=r"panel.*'id' divides the rows into 40"):
                function(y)
    with pytest.raises(ValueError, match="panel"):
        nt.kruse(pd.concat({"a": pd.Series(Y), "b": pd.Series(Y)}))


def test_dates_that_cannot_be_read_are_trusted_only_if_their_years_rise():
    y = pd.Series(Y, named_months(POLISH))
    assert np.array_equal(check_series(y).values, Y)
    assert "could not be read" in check_series(y).notes[0]
    for doubtful in (y.iloc[::-1], y.sort_index(), y.iloc[:12]):
        with pytest.raises(ValueError, match="in doubt"):
            check_series(doubtful)


@each(("stray", "message"), [("Total", "'Total'"), ("31/02/2000", "'31/02"), (None, "missing")])
def test_one_bad_label_does_not_hide_the_dates(stray, message):
    labels = list(DAYS.strftime("%d/%m/%Y"))[::-1]
    labels[7] = stray
    with pytest.raises(ValueError, match=f"position 7 is {message}"):
        check_series(pd.Series(Y, labels))


def test_two_sets_of_dates_must_agree():
    with pytest.raises(ValueError, match="opposite directions"):
        check_series(pd.DataFrame({"date": MONTHS[::-1], "v": Y}, MONTHS))


def test_the_advice_on_a_gap_keeps_the_order():
    y = pd.Series(Y, pd.date_range("1990", periods=121, freq="MS").delete(50))
    with pytest.raises(ValueError, match=r"with to_numpy\(\)\.$"):
        check_series(y)
    with pytest.raises(ValueError, match=r"with to_numpy\(\)\[::-1\]"):
        check_series(y.iloc[::-1])


def moved(dates, position, days):
    return dates + pd.to_timedelta(days * (np.arange(120) == position), unit="D")


UNEVEN = {
    "a week that ends on Monday": moved(WEEKS, 36, -4),
    "a week that starts on Friday": moved(WEEKS - pd.Timedelta(days=4), 36, 4),
    "last trading days": pd.date_range("1990", periods=120, freq="BME"),
    "quarters of thirteen weeks": pd.date_range("1990-03-31", periods=120, freq="91D"),
    "twice a month": pd.date_range("1990", periods=120, freq="SMS"),
}


@each("dates", UNEVEN.values(), ids=UNEVEN)
def test_uneven_dates_are_not_gaps_but_a_missing_one_is(dates):
    assert np.array_equal(check_series(pd.Series(Y, dates)).values, Y)
    for position in (35, 36, 37, 80):
        with pytest.raises(ValueError, match="skip"):
            check_series(pd.Series(Y, dates).drop(dates[position]))
