"""Tables of levels, as people and spreadsheets write them."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import btquotient as btq
from btquotient.tables.sweep.rows import Row
from btquotient.tables.sweep.table import read_table
from tests.support import examples

LEVELS = [{"p": 2, "n_minus": 13, "n_plus": 3}, {"p": 53, "n_minus": 2, "n_plus": 1}]
PLAIN = "p,n_minus,n_plus\n2,13,3\n53,2,1\n"


def table(folder, content):
    path = folder / "levels.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        PLAIN.replace("\n", "\r"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Niveaux à calculer, 2026;;\n\nN_PLUS;P;N_Minus\n3;2;13\n;;\n1;53;2,0\n".encode("cp1252"),
        'p,N⁻,N⁺,note\n"2", 13 ,3.0,"a, b"\n53,2,,"two\nlines"\n',
        'p,N-,N+,note\n2,13,3,"a stray quote\n53,2,1,"fine"\n',
        PLAIN.replace(",", "，").replace("13", "１３"),
        "Table of p and N- to do\n" + PLAIN,
        "# p N- N+\n" + PLAIN,
        "# n_minus, p\n" + PLAIN,
        "Levels p N- N+\n" + PLAIN.replace(",", "\t"),
        PLAIN.replace("\n", "\n# n_minus, p\n"),
        "# levels\n2 13 3\n\n53\t 2\n",
        "# p N- N+\n2 13 3\n53 2 1\n",
        "```csv\n#" + PLAIN + "```\n",
        "# columns: p n_minus n_plus\n2 13 3\n53 2 1\n",
        "(2, 13, 3),\n(53, 2),\n",
        "| p | nminus | nplus |\n|---|---|---|\n| 2 | 13 | 3 |\n| 53 | 2 | 1 |\n",
        "#,p,n_minus,n_plus\n0,2,13,3\n#,p,n_minus,n_plus\n1,53,2,1\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, content):
    assert read_table(table(tmp_path, content)) == [Row(1, LEVELS[0]), Row(2, LEVELS[1])]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("p,n_minus\n", "no rows"),
        ("a,b,c\n2,13,3\n", "no header"),
        ("2,13,3,4\n", "no header"),
        ("p,n_minus,P\n2,13,3\n", "2 columns could be p"),
        ("p,n_minus,level\n2,13,3\n", "'level' might be N"),
        ("#\tp\tN-\tN+\n2\t13\t3\n", "a column or a comment"),
        ("levels p N- N+\n2 13 3\n", "a column or a comment"),
        ("2,13,3\n" + PLAIN, "above this header"),
        ('p,n_minus,notes\n2,13,"never closed\n3,7,x\n', "line 2: a quoted cell"),
        ('p,n_minus,notes\n2,13,"a\n3,7,"b" c"\n', "line 2: a quoted cell"),
        ("p,n_minus\n2,13\nn_minus,p\n2,13\n", "line 3: a second header"),
        ("# columns: n_minus p\n2 13\n", "line 1: this comment names other columns"),
        ("#id,p,n_minus\n3,2,13\n", "line 1: this comment names other columns"),
        (b"PK\x03\x04...", "save the sheet as CSV"),
    ],
)
def test_an_unclear_table_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(btq.BadInput, match=cause):
        read_table(table(tmp_path, content))


@pytest.mark.parametrize(
    "line",
    [
        "2,1.000,1",
        '2,"1,511",1',
        "2,1,511,1",
        "2,13.5,1",
        "2,1e3,1",
        "2,1.51E+03,1",
        "2,3,5²",
        ",13,1",
        "#N/A,13,1",
        "#DIV/0!,13,1",
        "=1+1,13,1",
    ],
)
def test_an_unclear_row_is_never_guessed(tmp_path, line):
    bad, good = read_table(table(tmp_path, f"p,n_minus,n_plus\n{line}\n53,2,1\n"))
    assert bad.problem.startswith("line 2")
    assert good == Row(2, LEVELS[1])


def values(folder, content):
    return [row.problem or tuple(row.values.values()) for row in read_table(table(folder, content))]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('p,n_minus,notes\n2,13,"see also\n3,7,"\n', [(2, 13, 1)]),
        ('p,n_minus,notes\n2,13,"' + "3,7,x\n" * 100 + '"', [(2, 13, 1)]),
        ('p,n_minus,notes\n2,13,"a ""b""\n# c\n3,7,""d"""\n5,2,\n', [(2, 13, 1), (5, 2, 1)]),
        ("p,n_minus,notes,n_plus\n2,13,see table，5\n", [(2, 13, 1)]),
        ("p;n_minus;notes;n_plus\n2;13;see\u037e5\n", [(2, 13, 1)]),
        ("p,n_minus,notes\n2,13,＂a\n3,7,b＂\n", [(2, 13, 1), (3, 7, 1)]),
        ('p;n_minus;notes\n2;13;"see\np,n_minus\n3,7"\n', [(2, 13, 1)]),
        ("label,p,n_minus\n#1 first,2,13\n# a remark\n#second,3,7\n", [(2, 13, 1), (3, 7, 1)]),
        ('label,p,n_minus\n# say "\n#a,2,13\n', [(2, 13, 1)]),
        ("label     p  n_minus\n#1 first  2  13\n# a remark\n", [(2, 13, 1)]),
        ("id,p,n_minus,n_plus\n1,2,13,\n", [(2, 13, 1)]),
        ("p  n_minus  n_plus  weight\n7  2                4\n", [(7, 2, 1, 4)]),
        ("  p  n_minus  n_plus  weight\n  7        2               4\n", [(7, 2, 1, 4)]),
        ("p  N-  N+  notes\n2  13  3   see table 5\n", [(2, 13, 3)]),
        ("p,n_minus\n2E+00,1.3e1\n3,1.511E+03\n", [(2, 13, 1), (3, 1511, 1)]),
    ],
)
def test_what_is_in_a_cell_stays_there(tmp_path, content, expected):
    assert values(tmp_path, content) == expected


@pytest.mark.parametrize(
    "content",
    [
        "p  N-  N+  notes\n2  13      3 items\n",
        "p  N-  notes        N+\n2  13  table 5\n",
        "p n_minus n_plus weight\n2  13  4\n",
    ],
)
def test_words_that_fit_the_columns_in_two_ways_fail_their_row(tmp_path, content):
    assert "line 2: it is unclear which cell" in values(tmp_path, content)[0]


notes = st.lists(
    st.sampled_from([*'",;|\t\n\r #，；＂5\u00a0\u2028(=', "3,7", "p,n_minus", "\r\n", "see"])
).map("".join)


@examples(400)
@given(
    st.permutations(["p", "n_minus", "n_plus", "label", "notes"]),
    st.lists(st.tuples(st.integers(2, 99), st.integers(2, 99), notes, notes), min_size=1),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
)
def test_what_pythons_csv_writes_is_read_back(tmp_path_factory, names, rows, delimiter, quoting):
    text = io.StringIO()
    writer = csv.DictWriter(text, names, delimiter=delimiter, quoting=quoting)
    writer.writeheader()
    for p, n_minus, label, note in rows:
        writer.writerow({"p": p, "n_minus": n_minus, "label": label, "notes": note})
    found = values(tmp_path_factory.getbasetemp(), text.getvalue())
    assert found == [(p, n_minus, 1) for p, n_minus, *_ in rows]
