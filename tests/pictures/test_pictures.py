from xml.etree import ElementTree

import networkx
import pytest

import btquotient as btq
from btquotient.files import write_atomically
from btquotient.pictures.layout import tree_layout
from tests.support import domain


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


def test_no_two_vertices_of_a_domain_are_drawn_in_one_place():
    vertices, ends = tree_layout(domain((3, 73, 1))._domain)
    assert len({vertices[0], *ends}) == 25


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
