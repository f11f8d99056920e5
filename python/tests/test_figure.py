"""Figures from files, mappings and pairs: their bytes, their data, and what is refused."""

import itertools
import json
import shutil

import dimtex
import pytest
from conftest import LATTICES, PLANETS, command, crosses

BIRDS = {"duck": ["flies", "swims"], "owl": ["flies"], "penguin": ["swims"], "kiwi": []}


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


@pytest.mark.parametrize("format", ["fca", "tikz", "svg", "json", "cxt", "pdf", "png"])
def test_a_file_gives_the_bytes_of_the_command(format):
    content = dimtex.draw(PLANETS).render(format)
    assert isinstance(content, bytes if format in ("pdf", "png") else str)
    assert as_bytes(content) == command("draw", PLANETS, "--format", format)


@pytest.mark.parametrize(
    ("options", "settings", "format"),
    [
        ({"labels": "percent", "min_support": 0.4}, "labels=percent min-support=0.4", "svg"),
        ({"transpose": True, "mask": False, "seed": None}, "transpose mask=off", "tikz"),
        ({"objects": ["Pluto", "Eris"], "width": "5cm"}, "objects=Pluto,Eris width=5cm", "fca"),
        ({"nested": ("Atmosphere",)}, "nested=Atmosphere", "json"),
        ({"template": "tikz"}, "template=tikz", "fca"),
        ({"show": "both"}, "show=both", "fca"),
        ({"show": "table"}, "show=table", "csv"),
        ({"show": "concepts"}, "show=concepts", "md"),
        ({"show": "implications"}, "show=implications", "json"),
        ({"show": "implications"}, "show=implications", "fca"),
    ],
)
def test_keywords_are_the_options_of_the_command(options, settings, format):
    flags = [f"--set={setting}" for setting in settings.split()]
    printed = command("draw", PLANETS, "--format", format, *flags)
    assert as_bytes(dimtex.draw(str(PLANETS), **options).render(format)) == printed


def test_options_say_how_a_file_is_read(tmp_path):
    path = tmp_path / "bare.csv"
    path.write_text("red,Ant\n-99,Bee\n")
    options = {"header": ["colour", "car"], "object_column": "car", "missing": [-99]}
    figure = dimtex.draw(path, scale="nominal", short_names=True, **options)
    assert crosses(figure) == {"Ant": {"red"}, "Bee": set()}


def test_scales_are_a_mapping_or_the_lines_of_a_block(tmp_path):
    metals, lines = LATTICES / "metals.xlsx", r"\scale{density}{light: <5, >=10}"
    paper = tmp_path / "paper.tex"
    shutil.copy(metals, tmp_path)
    paper.write_text(rf"\begin{{context}}[name=m, file=metals.xlsx]{lines}\end{{context}}")
    printed = command("draw", paper, "--block=m", "--format=json").decode()
    assert dimtex.draw(metals, scales={"density": "light: <5, >=10"}).render("json") == printed
    assert dimtex.draw(metals, scales=lines).render("json") == printed


@pytest.mark.parametrize("ending", ["tex", "svg", "json", "cxt", "pdf", "PNG"])
def test_save_writes_what_the_command_writes(ending, tmp_path):
    ours, theirs = tmp_path / f"ours.{ending}", tmp_path / f"theirs.{ending}"
    dimtex.draw(PLANETS).save(ours)
    command("draw", PLANETS, "-o", theirs)
    assert ours.read_bytes() == theirs.read_bytes()


def test_a_template_of_ones_own_writes_any_ending(tmp_path):
    template = tmp_path / "own.tera"
    template.write_text("<< nodes | length >> nodes")
    for name in ["figure.html", "figure.svg", "figure.tex"]:
        dimtex.draw(BIRDS, template=template).save(tmp_path / name)
        assert (tmp_path / name).read_text().strip() == "4 nodes"


def test_dpi_sets_the_size_of_a_png():
    png = dimtex.draw(PLANETS).render("png", dpi=72)
    assert png == command("draw", PLANETS, "--format=png", "--dpi=72")


@pytest.mark.parametrize("dpi", [0, -1, 10**6, 10**30, 1.5, "300", True])
def test_a_bad_dpi_is_refused(dpi):
    with pytest.raises(dimtex.Error, match="dpi"):
        dimtex.draw(BIRDS).render("png", dpi=dpi)


def test_a_refused_save_leaves_the_old_file_and_the_source(tmp_path):
    source, old = tmp_path / "planets.csv", tmp_path / "old.svg"
    shutil.copy(PLANETS, source)
    old.write_text("old")
    figure = dimtex.draw(source, show="table")
    for path, cause in [
        (source, "refusing to overwrite"),
        (old, "cannot hold"),
        (tmp_path / "a.jpg", "makes no"),
        (tmp_path / "nowhere/a.csv", "cannot write"),
    ]:
        with pytest.raises(dimtex.Error, match=cause):
            figure.save(path)
    assert (source.read_bytes(), old.read_text()) == (PLANETS.read_bytes(), "old")
    assert sorted(tmp_path.iterdir()) == [old, source]


def test_the_source_stays_protected_after_a_change_of_folder(tmp_path, monkeypatch):
    shutil.copy(PLANETS, tmp_path)
    monkeypatch.chdir(tmp_path)
    figure = dimtex.draw("planets.csv", show="table")
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(dimtex.Error, match="refusing to overwrite"):
        figure.save(tmp_path / "planets.csv")


@pytest.mark.parametrize(
    "options", [{}, {"nested": True}, {"min_support": 2}, {"concepts": "aoc"}, {"show": "concepts"}]
)
def test_concepts_and_edges_are_those_of_the_json(options):
    figure = dimtex.draw(PLANETS, **options)
    data = json.loads(figure.render("json"))
    assert figure.concepts == [
        (
            frozenset(data["objects"][g] for g in node["extent"]),
            frozenset(data["attributes"][m] for m in node["intent"]),
        )
        for node in data["nodes"]
    ]
    assert figure.edges == [tuple(edge) for edge in data["edges"]]
    assert all(
        figure.concepts[lower][0] < figure.concepts[upper][0] for lower, upper in figure.edges
    )


def test_implications_are_the_canonical_basis():
    table = {"duck": ["flies", "swims"], "owl": ["flies"], "kiwi": []}
    assert dimtex.draw(table).implications == [(frozenset({"swims"}), frozenset({"flies"}))]
    rules = dimtex.draw(table, min_confidence=0.6).implications
    assert rules[1:] == [(frozenset(), frozenset({"flies"}))]


def test_implications_need_no_lattice():
    figure = dimtex.draw(PLANETS, show="implications", max_concepts=2)
    assert figure.implications == dimtex.draw(PLANETS).implications
    with pytest.raises(dimtex.Error, match="concepts"):
        _ = figure.concepts


def test_a_mapping_is_drawn_as_a_file_of_its_pairs(tmp_path):
    path = tmp_path / "birds.csv"
    path.write_text("object,attribute\nduck,flies\nduck,swims\nowl,flies\npenguin,swims\nkiwi,\n")
    sets = {name: set(own) for name, own in BIRDS.items()}
    truths = {name: {m: m in own for m in ["flies", "swims"]} for name, own in BIRDS.items()}
    for table in [BIRDS, sets, truths]:
        assert dimtex.draw(table).render("fca").encode() == command("draw", path)


def test_names_of_any_type_become_text():
    figure = dimtex.draw({1: {10, 9}, (1, "a"): [frozenset("ba")]})
    assert crosses(figure) == {"1": {"9", "10"}, "(1, a)": {"{a, b}"}}
    assert json.loads(figure.render("json"))["attributes"][:2] == ["9", "10"]


def test_names_stay_text_in_tex_and_can_be_listed():
    names = ["50%", "a_b & c", r"\input{x}", "a, b", "{", "}{", "$5", "#1", "end\\", "{x}"]
    table = {name: [name] for name in names}
    for chosen in [names, *([name] for name in names)]:
        figure = dimtex.draw(table, objects=chosen, names="text", show="table")
        assert set(crosses(figure)) == set(chosen)
        assert r"\input" not in figure.render("fca")


def test_an_order_is_drawn_as_a_file_of_its_pairs(tmp_path):
    path = tmp_path / "order.csv"
    path.write_text("lower,upper\na,b\na,c\nb,d\ne,e\n")
    printed = command("draw", path, "--set=order", "--format=svg").decode()
    pairs = [("a", "b"), ["a", "c"], ("b", "d"), ("e", "e")]
    assert dimtex.draw_order(iter(pairs)).render("svg") == printed
    assert dimtex.draw_order(path).render("svg") == printed


def test_the_edges_of_an_order_are_its_covers():
    numbers = [1, 2, 3, 4, 12]
    figure = dimtex.draw_order({(a, b) for a in numbers for b in numbers if b % a == 0})
    elements = [int(*(below & above)) for below, above in figure.concepts]
    covers = {(elements[lower], elements[upper]) for lower, upper in figure.edges}
    assert covers == {(1, 2), (1, 3), (2, 4), (3, 12), (4, 12)}


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("nowhere.csv", {}, "cannot find nowhere.csv"),
        ("a\0b", {}, "cannot find"),
        (BIRDS, {"lables": "none"}, "did you mean `labels`"),
        (BIRDS, {"labels": "all"}, "unknown value `all`"),
        (BIRDS, {"like": "other"}, "option of blocks in a document"),
        (BIRDS, {"sheet": 2}, "`sheet` is an option for tables"),
        (BIRDS, {"max_concepts": 2}, "concepts"),
        (BIRDS, {"scales": {"fly": "binary"}}, "unknown column `fly`"),
        (BIRDS, {"scales": {"flies": "binari"}}, "did you mean `binary`"),
        (BIRDS, {"scales": r"\scale{"}, "{"),
        ({1: [], "1": []}, {}, "both be called `1`"),
        ({"a": [None]}, {}, "cannot be the name"),
        ({"a\udc80": []}, {}, "not valid Unicode"),
        ({"flies": [True, False]}, {}, "DataFrame"),
        ({"Ant": {"price": 900}}, {}, "DataFrame"),
    ],
)
def test_bad_input_is_an_error_that_names_its_cause(table, options, cause):
    with pytest.raises(dimtex.Error) as raised:
        dimtex.draw(table, **options)
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    "call",
    [
        lambda: dimtex.draw(None),
        lambda: dimtex.draw([[1, 0]]),
        lambda: dimtex.draw({"a": "xy"}),
        lambda: dimtex.draw(BIRDS, width={}),
        lambda: dimtex.draw(BIRDS, scales=["nominal"]),
        lambda: dimtex.draw(BIRDS, scales={"flies": 3}),
        lambda: dimtex.draw(BIRDS).save(3),
        lambda: dimtex.draw(BIRDS).render(None),
        lambda: dimtex.draw_order({"a": "b"}),
        lambda: dimtex.draw_order(["ab"]),
        lambda: dimtex.draw_order([{"a", "b"}]),
        lambda: dimtex.draw_order([(1, 2, 3)]),
        lambda: dimtex.Figure("figure"),
    ],
)
def test_a_wrong_type_is_an_error_and_a_type_error(call):
    with pytest.raises(dimtex.Error, match="must|takes") as raised:
        call()
    assert isinstance(raised.value, TypeError)


def test_what_is_no_order_is_refused():
    with pytest.raises(dimtex.Error, match="cycle: `a` < `b` < `a`"):
        dimtex.draw_order([("a", "b"), ("b", "a")])
    with pytest.raises(dimtex.Error, match="no elements"):
        dimtex.draw_order([])
    with pytest.raises(dimtex.Error, match="more than 20000 elements"):
        dimtex.draw_order((n, n + 1) for n in itertools.count())


def test_a_warning_points_at_the_call():
    with pytest.warns(UserWarning, match="^attribute names that differ only in case") as caught:
        dimtex.draw({"a": ["Red"], "b": ["red"]})
    assert [warning.filename for warning in caught] == [__file__]
