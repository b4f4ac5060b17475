"""csv and tsv as people save them."""

import codecs
import csv
import io
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ioxl
from ioxl import InputError
from ioxl.cells.packed import Packed
from ioxl.files import read_packed, read_range

CLEAN = [[None, "Café", "b; c, d"], ["Café", 1150.5, 500], ["b; c, d", -0.25, 1234]]


@pytest.fixture
def read(tmp_path):
    def read(content, place=""):
        (tmp_path / "table.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_range(f"{tmp_path / 'table.csv'}{place}")

    return read


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        ',Café,"b; c, d"\nCafé,1150.5,500\n"b; c, d",-0.25,1234',
        ',Café,"b; c, d"\nCafé,"1,150.50",500\n"b; c, d",(0.25),"1,234"\n',
        ';Café;"b; c, d"\nCafé;1.150,5;500\n"b; c, d";-0,25;1.234\n',
        ',Café,"b; c, d"\nCafé,"1150,5",500\n"b; c, d","-0,25",1234\n',
        "\tCafé\tb; c, d\t\nCafé\t1\xa0150,5\t5E+02\t\nb; c, d\t-25%\t 1 234 \t\n\n\t\t\n",
        "sep=|\n|Café|b; c, d\nCafé|1150.5|500\nb; c, d|-.25|1234\n\x1a",
    ],
)
def test_each_way_of_saving_gives_the_clean_table(read, text, encoding, ending):
    assert read(text.replace("\n", ending).encode(encoding)) == CLEAN


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("Сельское хозяйство", "cp1251"), ("Šumarstvo i sječa", "cp1250"), ("Przemysł", "cp1250"), ("Serviços", "cp1252")],
)
def test_windows_code_pages(read, label, encoding):
    assert read(f"{label};1,5\n".encode(encoding)) == [[label, 1.5]]


@pytest.mark.parametrize(
    ("labels", "encoding"),
    [
        ("Γεωργία|Βιομηχανία|Υπηρεσίες", "cp1253"),
        ("Tarım|İmalat sanayi|İnşaat|Çıktı", "cp1254"),
        ("Žemės ūkis|Pramonė", "cp1257"),
        ("Lauksaimniecība|Rūpniecība", "cp1257"),
        ("農林水産業|製造業|サービス", "cp932"),
        ("农业|制造业|服务业", "gbk"),
        ("농림수산품|제조업|서비스", "cp949"),
        ("الزراعة|الصناعة|الخدمات", "cp1256"),
        ("Landbúnaður|Iðnaður", "cp1252"),
    ],
)
def test_a_code_page_is_told_from_the_labels(read, labels, encoding):
    text = "".join(f"{label};1,5;2\n" for label in labels.split("|"))
    assert read(text.encode(encoding)) == [[label, 1.5, 2] for label in labels.split("|")]


def test_the_figures_do_not_drown_a_few_labels(read):
    labels = ["Minería", "Construcción", "Administración pública"]
    rows = read("".join(label + ";1234,5" * 200 + "\n" for label in labels).encode("cp1252"))
    assert [row[0] for row in rows] == labels


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("accented", [1, 60])
def test_accents_that_come_late_in_a_large_file_are_read(read, encoding, accented):
    labels = ["Agricultura y pesca"] * 400 + ["Administración pública"] * accented
    rows = read("".join(label + ",1234.5" * 200 + "\r\n" for label in labels).encode(encoding))
    assert [row[0] for row in rows] == labels


def test_a_file_with_a_hole_or_a_second_currency_late_in_it_gives_no_wrong_figure(read):
    start = ("Farms" + ",$1234.5" * 20 + "\n") * 2000
    assert read(start + "Mills,€7.5\n", "#A2000:B2001") == [["Farms", 1234.5], ["Mills", "€7.5"]]
    with pytest.raises(InputError, match="damaged or cut short"):
        read(start + "Mills,1\0\0\0\0.5\n")


def test_a_stated_encoding_overrides_the_guess(read):
    data = "Café;1,5\nTea;2\n".encode("cp1252")
    for name in ("cp1253", "windows-1253", "1253"):
        assert read(data, f"#encoding={name}")[0] == ["Cafι", 1.5]
    assert read(data, "#A1:B1,encoding=cp1251") == read(data, "#encoding=cp1251&A1:B1") == [["Cafй", 1.5]]
    for name in ("utf-8", "greekish", "hex"):
        with pytest.raises(InputError, match=f'cannot be read as "{name}". After #encoding='):
            read(data, f"#encoding={name}")


@pytest.mark.parametrize("separator", ";\t|")
@pytest.mark.parametrize("amount", ["1000,5", "1.000,5", "1 000,5"])
def test_a_decimal_comma_is_no_separator_beside_several_columns_of_text(read, separator, amount):
    labels = [["A", "Farms", "Rural"], ["B", "Mines", "Rural"], ["C", "Mills", "Urban"]]
    assert read("\n".join(separator.join([*row, amount]) for row in labels)) == [[*row, 1000.5] for row in labels]


def test_a_spare_comma_at_the_end_of_a_row_does_no_harm(read):
    assert read(",a,b\na,1,2,\nb,3,4\n") == [[None, "a", "b"], ["a", 1, 2], ["b", 3, 4]]


def test_a_title_and_empty_rows_keep_the_files_row_numbers(read):
    rows = read("Table 1, in euros, 2019\n\n;a;b\na;1,5;2\nb;3;4\n")
    assert rows[0] == ["Table 1, in euros, 2019", None, None]
    assert rows[3] == ["a", 1.5, 2]
    assert read("Title\n\n;a;b\na;1,5;2\nb;3;4\n", "#B4:C5") == [[1.5, 2], [3, 4]]


@pytest.mark.parametrize("mark", [".", ","])
def test_codes_stay_as_written(read, mark):
    codes = ["01", "1.1", "1.10", "1.100", "10.20"]
    amounts = ";".join([f"0{mark}10"] * 4 + [f"0{mark}100"])
    text = f"name;code;{';'.join(codes)}\n" + "".join(f"n{n};{code};{amounts}\n" for n, code in enumerate(codes))
    rows = read(text)
    assert rows[0][2:] == [row[1] for row in rows[1:]] == codes
    assert [row[2:] for row in rows[1:]] == [[0.1] * 5] * 5


def test_the_codes_of_a_vector_stay_as_written(read):
    assert read('1.10;5,5\n01;1.000\n="02";7\n\'=x;8\n') == [["1.10", 5.5], ["01", 1000], ["02", 7], ["=x", 8]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;1,234;5\nb;7;8\n", 'cell B1 is "1,234", which could be 1234 or 1.234'),
        ('a,"1,234",5\nb,7,8\n', "could be 1234 or 1.234"),
        ("a;1.234;5\nb;7;8\n", "could be 1.234 or 1234"),
        ("1.1;1.234;5\n1.2;7;8\n", "could be 1.234 or 1234"),  # a code shows nothing about the numbers
        (";a;b\na;1.234;5.5\nb;7,5;8\n", "does not settle"),
        (",a,b\na,1.234,500\nb,7,8\n", "could be 1.234 or 1234"),
        ("output\n1000,5\n2000,25\n", "one number with a decimal comma, or two columns"),
        (",a,b\na,1,150,500\nb,200,100\nc,1,2\n", "row 2 has 4 cells, but the others have 3"),
        (',a,b\n"a,1,2\nb,3,4\n', "line 2 opens a quotation mark"),
    ],
)
def test_what_could_be_read_in_two_ways_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_one_number_anywhere_in_the_file_settles_the_decimal_mark(read):
    many = ("x;" + ";".join(["1.234"] * 12) + "\n") * 100
    assert read(many + "y;0,5\n", "#L90") == [[1234]]
    assert read(many + "y;0.5\n", "#L90") == [[1.234]]
    with pytest.raises(InputError, match=r"cell B2 is .*does not settle"):
        read("w;0.5\n" + many + "y;0,5\n", "#L90")


def test_quoted_thousands_among_whole_numbers_are_thousands(read):
    assert read(',a,b\na,"4,886",500\nb,7,"1,250"\n')[1:] == [["a", 4886, 500], ["b", 7, 1250]]
    for unsettled in (',a,b\na,"4,886","5,000"\nb,0,"1,250"\n', ',a,b\na,"4,886",5000\nb,7,"1,250"\n'):
        with pytest.raises(InputError, match="does not settle"):
            read(unsettled)


def test_ifpris_accounts_add_up_as_printed(reference):
    _, *rows = read_range(reference / "offices" / "IFPRI_SAM_Philippines_2018.csv")
    cells = np.array([[cell or 0 for cell in row[2:]] for row in rows if row[1]], dtype=float)
    assert np.abs(cells[:-1, :-1].sum(axis=1) - cells[:-1, -1]).max() < 10  # each cell is rounded to a unit


def test_what_only_python_takes_for_a_number_stays_text(read):
    odd = ["nan", "inf", "1_000", "1e999", "#N/A", "-", "..", "null", "true", "[1]", "007"]
    rows = read("".join(f"x,1,1,1,1,1,1,{text},1\n" for text in odd * 5))
    assert [row[7] for row in rows[-len(odd) :]] == [row[7] for row in rows[: len(odd)]] == odd


@pytest.mark.parametrize(("separator", "mark"), [",.", ";,", "\t.", ",,"])
def test_wide_rows_give_back_every_digit_and_blank(read, separator, mark):
    chance = np.random.default_rng(1)
    figures = np.where(chance.random((20, 15)) < 0.15, None, chance.normal(size=(20, 15)) * 10.0 ** np.arange(-7, 8))
    labels = ["Farms", "Inns, bars", 'The "rest"', f"Two lines{f'{separator}1' * 12}\nof it"] * 5
    rows, text = [[label, *row] for label, row in zip(labels, figures.tolist(), strict=True)], io.StringIO()
    spelt = ([repr(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row] for row in rows)
    csv.writer(text, delimiter=separator).writerows(spelt)
    assert read(text.getvalue()) == rows
    assert read(text.getvalue(), "#I3:M9") == [row[8:13] for row in rows[2:9]]


def test_a_function_takes_packed_rows_as_it_takes_lists(tmp_path):
    coefficients = np.random.default_rng(1).random((12, 12)) / 12
    coefficients[:, -1] = coefficients[3, 8] = 0  # blanks: the last column is a sector all the same
    (tmp_path / "t.csv").write_text("".join(",".join(str(a or "") for a in row) + "\n" for row in coefficients))
    rows = read_packed(f"{tmp_path / 't.csv'}#A1:L12")
    assert isinstance(rows[3], Packed)
    np.testing.assert_allclose(ioxl.leontief(rows), np.linalg.inv(np.eye(12) - coefficients), atol=1e-15)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_a_table_in_a_random_dress_gives_its_inverse_or_a_message(read, seed):
    chance = random.Random(seed)
    size, decimals = chance.choice([2, 3, 8, 40]), chance.choice([0, 1, 2, 3, 6])
    flows = np.round(np.random.default_rng(seed).random((size, size)) * 3000, decimals)
    output = np.round(flows.sum(axis=0) * 2 + 100, decimals)
    marks = chance.choice([".,", ",.", ", ", ".'"])
    spec = f"{chance.choice(['', ','])}.{decimals}f"
    style = chance.choice(["{:02}", "S{}", "{}.10", "1.{}", "{}"])
    codes = [style.format(n + 1) for n in range(size)]

    def spelt(numbers):
        return [format(number, spec).translate(str.maketrans(".,", marks)) for number in numbers]

    text = io.StringIO()
    rows = [["", *codes], *([code, *spelt(row)] for code, row in zip(codes, flows, strict=True))]
    csv.writer(text, delimiter=chance.choice(",;\t")).writerows([*rows, ["Output", *spelt(output)]])
    try:
        inverse = ioxl.leontief(read(text.getvalue()))
    except InputError as error:
        assert decimals in (0, 3) and "could be" in str(error)
    else:
        assert list(inverse.index) == codes
        assert np.allclose(inverse, np.linalg.inv(np.eye(size) - flows / output), rtol=1e-12)


@pytest.mark.slow
@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.text("0123456789.,;\t\"\n\r -eE%a('=", max_size=60), st.sampled_from([b"", codecs.BOM_UTF16_LE, b"\xff"]))
def test_any_text_gives_cells_or_a_message(tmp_path_factory, text, start):
    (path := tmp_path_factory.getbasetemp() / "any.csv").write_bytes(start + text.encode())
    try:
        rows = read_range(path)
    except InputError as error:
        assert "damaged" not in str(error)  # as any other exception is explained
        return
    assert all(cell is None or isinstance(cell, str) or np.isfinite(cell) for row in rows for cell in row)


@pytest.mark.parametrize(
    "line",
    [
        'Farms,"$1,250.50",($20.00)',
        "Farms;1.250,50 €;-20,00 €",
        'Farms," £1,250.50 ", -£20.00',
        "Farms;R$ 1.250,50;-R$ 20,00",
    ],
)
def test_a_currency_format_is_read_as_its_figures(tmp_path, line):
    (tmp_path / "t.csv").write_text(line + "\n", encoding="utf-8")
    assert ioxl.read(tmp_path / "t.csv") == [["Farms", 1250.5, -20]]


@pytest.mark.parametrize("cells", [["Farms", "$150", "€200"], ["Unit", "£000", "£1 000"]])
def test_two_currencies_and_units_stay_text(tmp_path, cells):
    (tmp_path / "t.csv").write_text(",".join(cells) + "\n", encoding="utf-8")
    assert ioxl.read(tmp_path / "t.csv") == [cells]
