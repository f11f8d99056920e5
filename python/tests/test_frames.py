"""Frames of pandas and polars, tidy and not."""

import datetime as dt
import json
from decimal import Decimal

import dimtex
import numpy as np
import pandas as pd
import polars as pl
import pytest
from conftest import PLANETS, command, crosses

CARS = "car,colour,price,mass,sold\nAnt,red,900,0.75,2024-03-01\nBee,blue,,1.0,2023-12-31\nCat,red,4000,1.25,\n"


def having(column, scale, **options):
    """For each attribute that the scale makes of a column, the rows that have it, from 1."""
    frame = (
        pl.DataFrame({"v": column})
        if isinstance(column, pl.Series)
        else pd.DataFrame({"v": column})
    )
    figure = dimtex.draw(frame, scales={"v": scale}, object_column="none", show="table", **options)
    rows = crosses(figure)
    assert len(rows) == len(column)
    attributes = json.loads(figure.render("json"))["attributes"]
    return {m: sorted(int(g) for g, own in rows.items() if m in own) for m in attributes}


@pytest.mark.parametrize(
    "read",
    [
        pd.read_csv,
        lambda path: pd.read_csv(path, index_col=0),
        lambda path: pd.read_csv(path, index_col=0).notna(),
        lambda path: pd.read_csv(path, index_col=0).notna().astype(int),
        lambda path: pd.read_csv(path, index_col=0).notna().astype(float).replace(0, np.nan),
        lambda path: pd.read_csv(path, index_col=0).notna().astype("boolean").replace(False, pd.NA),
        lambda path: pd.read_csv(path, index_col=0).notna().astype("Sparse[bool]"),
        lambda path: pd.read_csv(path, index_col=0, dtype="category"),
        pl.read_csv,
    ],
)
def test_a_cross_table_gives_the_figure_of_its_file(read):
    assert dimtex.draw(read(PLANETS)).render("fca").encode() == command("draw", PLANETS)


@pytest.mark.parametrize(
    "read",
    [
        pd.read_csv,
        lambda path: pd.read_csv(path, index_col="car", parse_dates=["sold"]),
        lambda path: pd.read_csv(path, dtype={"price": "Int64", "colour": "category"}),
        lambda path: pl.read_csv(path, try_parse_dates=True),
    ],
)
@pytest.mark.parametrize(("show", "format"), [("diagram", "svg"), ("values", "csv")])
def test_a_table_of_values_gives_the_figure_of_its_file(read, show, format, tmp_path):
    path = tmp_path / "cars.csv"
    path.write_text(CARS)
    printed = command("draw", path, "--set=scale=nominal", f"--set=show={show}", "--format", format)
    assert dimtex.draw(read(path), scale="nominal", show=show).render(format).encode() == printed


@pytest.mark.parametrize("library", [pd, pl])
def test_two_columns_are_pairs_or_one_attribute(library):
    pairs = library.DataFrame({"who": ["a", "a", "b"], "tag": ["p", "q", "q"]})
    assert crosses(dimtex.draw(pairs)) == {"a": {"p", "q"}, "b": {"q"}}
    single = library.DataFrame({"who": ["a", "b"], "flies": [True, False]})
    assert crosses(dimtex.draw(single)) == {"a": {"flies"}, "b": set()}
    with pytest.raises(dimtex.Error, match=r"(?s)row 1, column `price`: .*not binary.*\\scale"):
        dimtex.draw(library.DataFrame({"car": ["a", "b"], "price": [900, 2500]}))


@pytest.mark.parametrize("name", ["tag", "Q1"])
def test_a_named_index_and_one_column_of_words_are_pairs_whatever_their_names(name):
    frame = pd.DataFrame({name: ["p", "q", "q"]}, index=pd.Index(["a", "a", "b"], name="who"))
    assert crosses(dimtex.draw(frame)) == {"a": {"p", "q"}, "b": {"q"}}


@pytest.mark.parametrize("library", [pd, pl])
def test_without_names_the_objects_are_numbered_and_no_row_is_lost(library):
    frame = library.DataFrame({"p": [True, False], "q": [False, True]})
    assert crosses(dimtex.draw(frame)) == {"1": {"p"}, "2": {"q"}}
    frame = library.DataFrame({"p": [None, 1, None, 0]})
    assert crosses(dimtex.draw(frame)) == {"1": set(), "2": {"p"}, "3": set(), "4": set()}


def test_an_index_names_the_objects_unless_it_only_counts():
    frame = pd.DataFrame({"bird": ["duck", "owl", "kiwi"], "p": [1, 1, 0], "q": [1, 0, 0]})
    names = lambda table, **options: json.loads(dimtex.draw(table, **options).render("json"))[
        "objects"
    ]
    assert names(frame) == ["duck", "owl", "kiwi"]
    assert names(frame.iloc[[2, 0]]) == ["kiwi", "duck"]
    assert names(frame.iloc[[2, 0], 1:]) == ["2", "0"]
    assert names(frame[["p", "q"]].rename_axis("id")) == ["0", "1", "2"]
    assert names(frame.set_index("bird"), object_column="none") == ["1", "2", "3"]
    assert names(frame.set_axis(list("abc")), object_column="bird") == ["duck", "owl", "kiwi"]
    days = pd.date_range("2024-02-28", periods=3)
    assert names(frame[["p", "q"]].set_axis(days)) == ["2024-02-28", "2024-02-29", "2024-03-01"]


def test_many_rows_that_a_filter_has_left_are_counted():
    frame = pd.DataFrame({"p": [n % 2 == 0 for n in range(100)]}).iloc[50:]
    counted = dimtex.draw(frame, labels="counts").render("svg")
    assert dimtex.draw(frame).render("svg") == counted


def test_no_row_is_taken_for_a_header_a_note_or_a_total():
    frame = pd.DataFrame([[0, 1], [1, 0], [None, None]], index=["Total", "x", "Source: a survey"])
    assert crosses(dimtex.draw(frame)) == {"Total": {"1"}, "x": {"0"}, "Source: a survey": set()}


def test_the_levels_of_a_multi_index_are_joined():
    frame = pd.DataFrame(
        [[1, 5], [0, 9]],
        index=pd.MultiIndex.from_tuples([("a", 1), ("a", 2)]),
        columns=pd.MultiIndex.from_tuples([("flies", ""), ("mass", "kg")]),
    )
    figure = dimtex.draw(frame, scales={"flies": "binary", ("mass", "kg"): ">6"})
    assert crosses(figure) == {"a 1": {"flies"}, "a 2": {"mass kg > 6"}}


def test_repeated_names_stay_apart_with_a_warning():
    frame = pd.DataFrame([[1, 0], [0, 1]], index=["g", "g"], columns=["m", "m"])
    with pytest.warns(UserWarning, match="repeated (object|attribute) name") as caught:
        assert len(dimtex.draw(frame).concepts) == 4
    assert len(caught) == 2
    with pytest.raises(dimtex.Error, match="several columns are called `m`"):
        dimtex.draw(frame, scales={"m": "binary"})


def test_names_and_values_with_the_specials_of_tex_stay_text():
    column, value = r"R&D_{50%} $ #", r"\input{x}"
    frame = pd.DataFrame({column: [value, "a_b"], 7: [1, 5]}, index=["^~", "a\nb"])
    figure = dimtex.draw(frame, scales={column: "nominal", 7: "very_low & 5%: <2"})
    assert crosses(figure) == {
        "^~": {f"{column} is {value}", "very_low & 5%"},
        "a b": {f"{column} is a_b"},
    }
    assert r"\input" not in figure.render("fca") and r"very\_low" in figure.render("fca")


@pytest.mark.parametrize(
    "column",
    [
        [1, None, 3],
        pd.array([1, pd.NA, 3], dtype="Int8"),
        pd.array([1, pd.NA, 3], dtype="Float32"),
        pd.Series([np.int16(1), pd.NaT, Decimal(3)], dtype=object),
        pd.Categorical([1, None, 3]),
        pl.Series([1, None, 3]),
        pl.Series([1.0, float("nan"), 3.0]),
    ],
)
def test_a_missing_value_gets_no_cross(column):
    assert having(column, "low: <2, other: !=1") == {"low": [1], "other": [3]}


@pytest.mark.parametrize("series", [pd.Series, pl.Series])
def test_no_text_is_a_missing_value(series):
    codes = series(["NA", "?", "#N/A", None, "DE"])
    found = having(codes, "nominal", short_names=True)
    assert found == {"NA": [1], "?": [2], "#N/A": [3], "DE": [5]}
    assert list(having(codes, "nominal", short_names=True, missing=["?", "#N/A"])) == ["NA", "DE"]


def test_numbers_are_not_read_again_from_their_text():
    assert having([1.234, 2.125], "<2") == {"v < 2": [1]}
    assert having([Decimal("1.000"), Decimal("2.500")], "<2") == {"v < 2": [1]}
    assert having([11.2023, 3.2024], "<4") == {"v < 4": [2]}
    assert having([-np.inf, 1e-300, 0.1 + 0.2, 1e300, np.inf], "<=0.3") == {"v ≤ 0.3": [1, 2, 3]}
    assert having([np.inf, 0.1 + 0.2, 1 / 3, 1.234], "<0.34") == {"v < 0.34": [2, 3]}
    assert having([2**62, 2**62 + 1], f"big: >{2**62}") == {"big": [2]}


@pytest.mark.parametrize(
    "column", [np.float32([0.1, 0.2]), pl.Series([0.1, 0.2], dtype=pl.Float32)]
)
def test_a_short_float_is_the_number_that_it_prints(column):
    assert having(column, "<=0.1") == {"v ≤ 0.1": [1]}
    assert list(having(column, "nominal")) == ["v is 0.1", "v is 0.2"]


@pytest.mark.parametrize("series", [pd.Series, pl.Series])
def test_dates_times_and_durations_are_compared_as_such(series):
    days = series([dt.date(2024, 3, 4), None, dt.date(2024, 4, 3)])
    assert having(days, "<=2024-03") == {"v ≤ 2024-03": [1]}
    stamps = series(
        [dt.datetime.fromisoformat(t) for t in ["2024-03-31 23:59:59.500", "2024-04-01"]]
    )
    assert having(stamps, "<=2024-03") == {"v ≤ 2024-03": [1]}
    assert having(series([dt.time(9, 15), dt.time(14)]), "<12:00") == {"v < 12:00": [1]}
    lengths = series([dt.timedelta(hours=26), dt.timedelta(seconds=-1.5), dt.timedelta(minutes=3)])
    assert having(lengths, "ordinal") == {
        "v ≤ -0:00:01.5": [2],
        "v ≤ 0:03:00": [2, 3],
        "v ≤ 26:00:00": [1, 2, 3],
    }


def test_timestamps_keep_their_zone_and_their_nanoseconds():
    utc = pd.to_datetime(["2024-03-31 21:30", "2024-03-31 22:30", None], utc=True)
    local = utc.tz_convert(dt.timezone(dt.timedelta(hours=2)))
    assert having(local, "<=2024-03") == {"v ≤ 2024-03": [1]}
    close = pd.to_datetime([1, 2], unit="ns")
    assert list(having(close, "ordinal").values()) == [[1], [1, 2]]
    assert having(pd.period_range("2024-01", periods=2, freq="M"), ">=2024-02") == {
        "v ≥ 2024-02": [2]
    }


ORDER = ["very_low", "mid", r"\unused", "50% & up"]


@pytest.mark.parametrize(
    "column",
    [
        pd.Categorical(["50% & up", "very_low", None], ORDER, ordered=True),
        pl.Series(["50% & up", "very_low", None], dtype=pl.Enum(ORDER)),
    ],
)
def test_ordered_categories_give_a_scale_its_order(column):
    assert having(column, "ordinal") == {"v ≤ very_low": [2], "v ≤ 50% & up": [1, 2]}
    assert having(column, ">=mid, <=very_low") == {"v ≥ mid": [1], "v ≤ very_low": [2]}


def test_the_option_scale_takes_the_order_of_bins():
    frame = pd.DataFrame({"age": pd.cut([70, 5], [0, 9, 100])}, index=["old", "young"])
    assert crosses(dimtex.draw(frame, scale=">="))["young"] == {"age ≥ (0, 9]"}


def test_categories_without_an_order_get_none():
    with pytest.raises(dimtex.Error, match="words need an order"):
        having(pd.Categorical(["low", "high"]), "ordinal")


@pytest.mark.parametrize("series", [pd.Series, pl.Series])
def test_lists_in_cells_are_items(series):
    tools = series([["Zoom", "Yes, daily"], [], ["Zoom"]])
    assert having(tools, "list") == {"v has Zoom": [1, 3], "v has Yes, daily": [1]}


def test_a_column_without_a_scale_may_hold_anything():
    odd = [
        {"a": 1},
        object(),
        b"\xff",
        1j,
        np.zeros((2, 2)),
        np.datetime64("NaT"),
        "\udc80",
        10**5000,
    ]
    frame = pd.DataFrame({"odd": odd, "v": range(len(odd))})
    figure = dimtex.draw(frame, scales={"v": "<1"}, object_column="none")
    assert figure.concepts[-1] == ({"1"}, {"v < 1"})


def test_a_frame_holds_an_order_as_pairs_or_as_a_square():
    expected = dimtex.draw_order([(0, 1), (0, 2)]).render("json")
    pairs = pd.DataFrame([(0, 1), (5, 5), (0, 2)]).iloc[[0, 2]]
    square = pd.DataFrame([[1, 1, 1], [0, 1, 0], [0, 0, 1]])
    for frame in [pairs, square, pl.DataFrame({"parent": [1, 2], "child": [0, 0]})]:
        assert dimtex.draw_order(frame).render("json") == expected


@pytest.mark.parametrize(
    ("frame", "options", "cause"),
    [
        (pd.DataFrame(), {}, "no columns"),
        (pl.DataFrame(), {}, "no columns"),
        (pd.DataFrame({"p": [1, 0]}, index=["a", None]), {}, "row 2: this row has no object name"),
        (pd.DataFrame({"p": [1]}), {"header": False}, "not for a frame"),
        (pd.DataFrame({"v": [1, "many", 3]}), {"scales": {"v": "<2"}}, "`many`, the cell of `2`"),
        (pd.DataFrame(np.zeros((10**6, 11), bool)), {}, "10 million cells"),
        (pd.Series([1]), {}, "not the Series"),
        (pl.LazyFrame({"p": [1]}), {}, "not the LazyFrame"),
    ],
)
def test_a_bad_frame_is_an_error_that_names_its_cause(frame, options, cause):
    with pytest.raises(dimtex.Error) as raised:
        dimtex.draw(frame, **options)
    assert cause in str(raised.value)


def test_a_frame_without_rows_has_one_concept():
    frame = pd.DataFrame({"p": [True], "q": [True]}).iloc[:0]
    assert dimtex.draw(frame).concepts == [(frozenset(), frozenset("pq"))]


def test_a_scale_is_plain_text_unless_it_has_tex():
    frame = pd.DataFrame({"v": [1, 5]}, index=["a_b", "R&D"])
    figure = dimtex.draw(frame, scales={"v": "it's ~low^: <2"}, show="table")
    assert crosses(figure) == {"a_b": {"it's ~low^"}, "R&D": set()}
    assert "$v_0$" in dimtex.draw(frame, scales={"v": "$v_0$: <2"}, show="table").render("fca")


def test_a_first_column_of_crosses_is_an_attribute_and_so_is_one_called_label():
    frame = pd.DataFrame({"p": [True, False], "label": [1, 1]})
    assert crosses(dimtex.draw(frame, missing=[])) == {"1": {"p", "label"}, "2": {"label"}}


def test_numbers_that_may_be_values_name_the_objects_only_with_a_warning():
    frame = pd.DataFrame({"age": [30, 41, 52], "v": [1, 1, 2]})
    with pytest.warns(UserWarning, match="the numbers under `age` name the objects"):
        dimtex.draw(frame, scales={"v": "<2"})
    figure = dimtex.draw(frame.rename(columns={"age": "user_id"}), scales={"v": "<2"})
    assert set(crosses(figure)) == {"30", "41", "52"}
