import pickle
from itertools import combinations
from xml.etree import ElementTree

import networkx
import pytest
from hypothesis import given
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba

import btquotient as btq
from btquotient.files import write_atomically
from btquotient.pictures.layout import graph_layout, tree_layout
from tests.support import domain, examples, levels, python


@pytest.mark.parametrize(
    ("suffix", "start"),
    [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("dot", b"graph")],
)
def test_files_have_their_format_and_the_same_bytes_each_time(tmp_path, suffix, start):
    for name in "ab":
        domain((2, 13, 3)).plot(tmp_path / f"{name}.{suffix}", over=domain((2, 13, 1)))
    first, second = (path.read_bytes() for path in tmp_path.iterdir())
    assert first == second and first.startswith(start)


def test_a_notebook_gets_a_picture_unless_it_is_crowded():
    assert ElementTree.fromstring(domain((53, 2, 1))._repr_svg_()).tag.endswith("svg")
    assert domain((31, 503, 1))._repr_svg_() is None


def test_another_process_draws_the_same_bytes():
    code = "import btquotient as btq; print(end=btq.domain(2, 211).plot()._repr_svg_())"
    assert python(code) == domain((2, 211, 1)).plot()._repr_svg_()


def test_a_picture_shows_itself_and_saves_what_plot_writes(tmp_path):
    picture = domain((53, 2, 1)).plot(show="quotient")
    for kind, shown in (("svg", picture._repr_svg_().encode()), ("png", picture._repr_png_())):
        picture.save(str(tmp_path / f"saved.{kind}"))
        domain((53, 2, 1)).plot(tmp_path / f"plotted.{kind}", show="quotient")
        assert {path.read_bytes() for path in tmp_path.glob(f"*.{kind}")} == {shown}
    picture.save(tmp_path / "graph.dot")
    assert (tmp_path / "graph.dot").read_text() == domain((53, 2, 1)).to_dot()
    assert "quotient for (53, 2, 1)" in repr(picture) and ".save(" in repr(picture)


def test_pictures_are_equal_when_their_inputs_are():
    upper, lower = domain((2, 13, 3)), domain((2, 13, 1))
    same = upper.plot(), btq.domain(2, 13, 3).plot(), pickle.loads(pickle.dumps(upper.plot()))
    others = upper.plot(show="domain"), upper.plot(over=lower), lower.plot()
    assert len({*same}) == 1 and len({*same, *others}) == 4
    with pytest.raises(AttributeError):
        same[0]._show = "domain"


def test_a_picture_is_refused_as_a_file_would_be(tmp_path):
    with pytest.raises(btq.LimitExceeded, match="2000 of a picture"):
        domain((31, 797, 1)).plot()
    with pytest.raises(btq.BadInput, match="a picture shows"):
        domain((2, 13, 1)).plot(show="tree")
    with pytest.raises(btq.BadInput, match="format"):
        domain((2, 13, 1)).plot().save(tmp_path / "a.gif")


def legend_of(figure):
    (legend,) = figure.legends
    return dict(zip((t.get_text() for t in legend.get_texts()), legend.legend_handles, strict=True))


def test_the_legend_explains_the_marks_that_are_there():
    both = " ".join(legend_of(domain((53, 2, 1)).plot().figure()))
    assert all(mark in both for mark in ("solid", "hollow", "number", "square", "colour", "length"))
    assert "covers" not in both and "column" not in both
    quotient = " ".join(legend_of(domain((31, 61, 1)).plot(show="quotient").figure()))
    assert "hollow" not in quotient and "column" in quotient


def test_the_legend_of_a_covering_has_the_colours_that_are_drawn():
    upper, lower = domain((2, 13, 3)), domain((2, 13, 1))
    figure, cover = upper.plot(show="quotient", over=lower).figure(), upper.covering(lower)
    colours = {label: to_rgba(sample.get_color()) for label, sample in legend_of(figure).items()}
    (axes,) = figure.axes
    assert list(map(tuple, axes.collections[-1].get_colors())) == [
        colours[f"covers edge {i} of the lower level"] for i in cover.edges
    ]
    assert [to_rgba(mark.get_markerfacecolor()) for mark in axes.lines] == [
        colours[f"covers vertex {v} of the lower level"] for v in cover.vertices
    ]


@pytest.mark.parametrize(
    ("level", "show"),
    [
        ((13, 47, 1), "both"),
        ((13, 47, 1), "quotient"),
        ((211, 2, 1), "domain"),
        ((2, 211, 1), "both"),
        ((31, 61, 1), "both"),
    ],
)
def test_every_label_is_there_in_readable_type_and_none_collide(level, show):
    found = domain(level)
    figure = found.plot(show=show).figure()
    FigureCanvasAgg(figure).draw()
    lengths = sum(len(e.stabilizer) > 1 for e in found.edges)
    for axes in figure.axes:
        hollow = found.genus if axes.get_title().startswith("Domain") else 0
        assert len(axes.texts) == len(found.vertices) + hollow + lengths
    labels = [text for axes in figure.axes for text in (*axes.texts, axes.title)]
    assert min(label.get_fontsize() for label in labels) >= 8
    boxes = [item.get_window_extent() for item in (*labels, *figure.legends)]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def layouts(level):
    """Each layout, with the places of all its vertices."""
    found = domain(level)._domain
    tree, graph = tree_layout(found), graph_layout(found)
    hollow = [tree.paths[i][-1] for i in found.boundary_edges]
    return (tree, tree.vertices + hollow), (graph, graph.vertices)


@examples(15)
@given(levels())
def test_vertices_have_room_and_edges_join_their_ends(level):
    (tree, in_tree), (graph, in_graph) = layouts(level)
    for places in (in_tree, in_graph):
        assert min(abs(z - w) for z, w in combinations(places, 2)) >= 1
    for e, branch, path in zip(domain(level).edges, tree.paths, graph.paths, strict=True):
        assert branch[0] == tree.vertices[e.origin]
        assert {path[0], path[-1]} == {in_graph[e.origin], in_graph[e.target]}


@pytest.mark.parametrize("level", [(13, 47, 1), (2, 211, 1)])
def test_no_edge_passes_under_a_vertex(level):
    for layout, places in layouts(level):
        for path in layout.paths:
            others = set(places) - {path[0], path[-1]}
            assert min(abs(z - w) for z in path for w in others) > 0.5


def test_a_table_has_each_edge_in_the_cell_of_its_ends():
    _, (table, places) = layouts((31, 61, 1))
    rows = [v for v, z in enumerate(places) if z.real < 0]
    columns = [v for v, z in enumerate(places) if z.imag > 0]
    for e, (_, middle, _) in zip(domain((31, 61, 1)).edges, table.paths, strict=True):
        row = min(rows, key=lambda v: abs((places[v] - middle).imag))
        column = min(columns, key=lambda v: abs((places[v] - middle).real))
        assert {row, column} == {e.origin, e.target}


def test_exports_keep_parallel_edges_and_lengths():
    graph = domain((53, 2, 1)).to_networkx()
    assert networkx.is_connected(graph)
    assert sorted(length for *_, length in graph.edges(data="length")) == [1, 1, 1, 1, 2]
    assert domain((53, 2, 1)).to_dot().count("0 -- 1") == 5


def test_a_failed_write_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken").mkdir()
    with pytest.raises(btq.BadInput, match="cannot write"):
        write_atomically(tmp_path / "taken", "text")
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]
