import numpy as np
import pytest
import qmcpy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import qmc

import rqmc_core as rq
from rqmc_core.files import point_sets, points
from rqmc_core.files.point_sets import parse

LATTICE = "# lattice\n# café\n3 # dimensions\n64\n1\n19\n27\n"
NET = "# dnet\n3\n2\n2\n2\n3 1\n3 4\n"
SOBOL = "# soboljk\n2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n5 3 2 1 1 1\n"
PLATTICE = "# plattice\n2\n2\n3\n11 # modulus\n1\n3\n"
TABLE = "0.5 0.25\n0 0.001\n1 0.75\n"
POINTS = [[0.5, 0.25], [0, 0.001], [1, 0.75]]

SAVED = {
    "utf-8 with mark": lambda content: content.encode("utf-8-sig"),
    "utf-16": lambda content: content.encode("utf-16"),
    "utf-16, big-endian, no mark": lambda content: content.encode("utf-16-be"),
    "windows code page": lambda content: content.encode("cp1252"),
    "crlf": lambda content: content.replace("\n", "\r\n").encode(),
    "cr": lambda content: content.replace("\n", "\r").encode(),
    "no last newline": lambda content: content.rstrip().encode(),
    "blank lines": lambda content: ("\n" + content.replace("\n", "\n \t\n\n")).encode(),
    "tabs": lambda content: content.replace(" ", "\t").replace("\n", "\t\n\t").encode(),
    "comments": lambda content: ("# mine\n" + content.replace("\n", "\n# 1, 2.5\n")).encode(),
    "spreadsheet": lambda content: content.replace("\n", ",,\n").encode(),
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "file.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def plain(point_set, m, s):
    return rq.Sampler(point_set, "none").points(m, s)


def test_lattice(saved):
    lattice = rq.read_point_set(saved(LATTICE))
    assert (lattice, lattice.built_for) == (rq.Lattice([1, 19, 27]), 64)


@pytest.mark.parametrize("size", [2, 9])
def test_net_declaring_its_columns_or_its_points(saved, size):
    net = rq.read_point_set(saved(NET.replace("2\n2\n2\n", f"2\n{size}\n2\n")))
    np.testing.assert_array_equal(plain(net, 9, 2), plain(rq.Faure(3), 9, 2))


@pytest.mark.parametrize("how", ["none", "digital_shift", "linear", "nested"])
def test_net_of_64_bits(saved, how):
    net = rq.read_point_set(saved(f"# dnet\n2\n1\n2\n64\n{2**64 - 1} {2**62 + 2**11}\n"))
    assert plain(net, 4, 1)[:, 0].tolist() == [0, 1 - 2**-53, 0.25 + 2**-53, 0.75 - 2**-52]
    assert sorted(np.floor(4 * rq.Sampler(net, how).points(4, 1)[:, 0])) == [0, 1, 2, 3]


@pytest.mark.parametrize("heading", ["# soboljk", "d       s       a       m_i", ""])
def test_joe_and_kuos_numbers_give_scipys_points(saved, heading):
    sobol = rq.read_point_set(saved(SOBOL.replace("# soboljk", heading)))
    np.testing.assert_array_equal(plain(sobol, 4096, 5), qmc.Sobol(5, scramble=False).random(4096))


@pytest.mark.parametrize(
    "content",
    [
        *(
            "1 19 27",
            "1,19,27",
            "1\n19\n27\n",
            "[1, 19,\n 27]",
            "1 1\n2 19\n3 27",
            "3\n64\n1\n19\n27",
        ),
        *(
            "# lattice from my thesis\n1\n19\n27",
            "1.000e+00\n1.900e+01\n2.700e+01",
            "1.0;19.0;27.0",
        ),
    ],
)
def test_bare_vectors(saved, content):
    assert rq.read_point_set(saved(content)) == rq.Lattice([1, 19, 27])


@pytest.mark.parametrize("way", SAVED)
def test_the_way_a_file_was_saved_changes_nothing(saved, way):
    for content in (LATTICE, NET, SOBOL, PLATTICE, "1\n19\n27\n"):
        assert rq.read_point_set(saved(SAVED[way](content))) == rq.read_point_set(saved(content))
    assert rq.read_points(saved(SAVED[way](TABLE))).tolist() == POINTS


@pytest.mark.parametrize(
    "content",
    [
        "u1,u2\n0.5,0.25\n0,1e-3\n1,.75\n",
        'My 3 points\n"x 1";"x 2"\n0,5;0,25\n0;0,001\n1;0,75\n',
        "0,5\t0,25\n0\t1,0D-3\n1\t0,75\n",
        ",0,1\n0,0.5,0.25\n1,0.0,0.001\n2,1.0,0.75\n",
        '"","V1","V2"\n"1",0.5,0.25\n"2",0,0.001\n"3",1,0.75\n',
    ],
)
def test_tables_as_other_programs_write_them(saved, content):
    assert rq.read_points(saved(content)).tolist() == POINTS


@pytest.mark.parametrize("mark", [",", ", ", ";"])
@pytest.mark.parametrize(
    "title", ["Sobol points, scrambled, seed 3", '"Run 2; N = 3; s = 2"', "Points (x, y), 3 March"]
)
def test_punctuation_in_a_title_names_no_empty_column(saved, title, mark):
    rows = [mark.join(map(str, point)) for point in POINTS]
    content = "".join(f"{line}{mark * 2}\n" for line in [title, *rows])
    assert rq.read_points(saved(content)).tolist() == POINTS


def test_commas_between_zeros_and_ones_are_not_decimal_marks(saved):
    assert rq.read_points(saved("0,0\n0.5,0.5\n1,0\n")).tolist() == [[0, 0], [0.5, 0.5], [1, 0]]
    assert rq.read_points(saved("0,5\n0,25\n0\n")).tolist() == [[0.5], [0.25], [0]]


@given(st.integers(1, 40), st.integers(1, 5), st.sampled_from(["none", "nested"]))
def test_downloaded_points_read_back_to_the_bit(m, s, how):
    u = rq.Sampler(rq.Halton(), how).points(m, s)
    np.testing.assert_array_equal(points.parse(points.points_text(u).encode()).points, u)


@pytest.mark.parametrize(
    "lattice", [rq.Lattice(weights=0.1), rq.Korobov(), rq.Lattice(range(1, 999, 50))]
)
def test_a_written_lattice_reads_back(tmp_path, lattice):
    rq.write_lattice(tmp_path / "z.txt", lattice, m=509, s=12)
    assert (tmp_path / "z.txt").read_text().startswith("# lattice\n")
    assert np.loadtxt(tmp_path / "z.txt")[:3].tolist() == [12, 509, 1]
    np.testing.assert_array_equal(
        plain(rq.read_point_set(tmp_path / "z.txt"), 509, 12), plain(lattice, 509, 12)
    )


@pytest.mark.parametrize(
    "name",
    [
        "kuo.lattice-32001-1024-1048576.3600.txt",
        "mps.exew_base2_m20_a3_HKKN.txt",
        "mps.exod2_base2_m13.txt",
    ],
)
def test_published_lattices(reference_data, name):
    s, m, *vector = np.loadtxt(reference_data / "point-sets" / name, dtype=int)
    lattice = rq.read_point_set(reference_data / "point-sets" / name)
    assert (list(lattice.vector), len(lattice.vector), lattice.built_for) == (vector, s, m)


@pytest.mark.parametrize("comment", ["lattice rule from my search", "Lattice, 3 dimensions"])
def test_a_keyword_may_open_a_sentence(saved, comment):
    lattice = rq.read_point_set(saved(f"# {comment}\n3\n64\n5\n19\n27\n"))
    assert (lattice.vector, lattice.built_for) == ((5, 19, 27), 64)


def test_direction_numbers_alone_give_scipys_points(saved):
    sobol = rq.read_point_set(saved("# sobol numbers\n1\n1 3\n1 3 1\n1 1 1\n"))
    np.testing.assert_array_equal(plain(sobol, 512, 5), qmc.Sobol(5, scramble=False).random(512))


@pytest.mark.parametrize(("base", "modulus", "vector"), [(2, 19, [1, 13]), (3, 65, [1, 7, 23])])
def test_a_polynomial_lattice_against_its_definition(saved, base, modulus, vector):
    def polynomial(number):
        return np.array(list(map(int, np.base_repr(number, base))))

    def coordinate(h, a, digits=30):
        """The digits of h·a/Q after the point are the last ones of the quotient h·a·z³⁰/Q."""
        rest = np.r_[np.convolve(polynomial(h), polynomial(a)), [0] * digits] % base
        divisor, quotient = polynomial(modulus), [0] * digits
        while len(rest) >= len(divisor):
            quotient.append(rest[0] * pow(int(divisor[0]), -1, base) % base)
            rest[: len(divisor)] -= quotient[-1] * divisor
            rest = rest[1:] % base
        return sum(d / base**k for k, d in enumerate(quotient[-digits:], start=1))

    degree = len(polynomial(modulus)) - 1
    numbers = "\n".join(map(str, [base, len(vector), degree, modulus, *vector]))
    found = plain(rq.read_point_set(saved(f"# plattice\n{numbers}")), base**degree, len(vector))
    expected = [[coordinate(h, a) for a in vector] for h in range(base**degree)]
    np.testing.assert_allclose(sorted(found.tolist()), sorted(expected), atol=1e-8)


def test_part_of_a_polynomial_lattice_warns(saved, recwarn):
    net = rq.read_point_set(saved(PLATTICE))
    plain(net, 8, 2)
    assert not recwarn
    with pytest.warns(rq.UnevenPointsWarning, match="coordinate 1 below 1/2.*built for 8"):
        assert plain(net, 4, 2)[:, 0].max() < 0.5


def test_the_outputs_of_latnet_builder(reference_data):
    def read(name):
        return rq.read_point_set(reference_data / "latnet-builder" / f"{name}.txt")

    for name in ("lat", "lat_embedded"):
        _, m, *vector = np.loadtxt(reference_data / "latnet-builder" / f"{name}.txt", dtype=int)
        assert (list(read(name).vector), read(name).built_for) == (vector, m)
    for names in (("l_polynomial_net", "l_polynomial_lat"), ("sobol_net", "sobol_jk", "sobol_sob")):
        matrices, *others = (sorted(plain(read(name), 1024, 10).tolist()) for name in names)
        for found in others:
            assert found == matrices
    columns = np.loadtxt(reference_data / "latnet-builder" / "explicit.txt", np.uint64, skiprows=9)
    theirs = qmcpy.DigitalNetB2(2, None, None, False, columns, alpha=2, msb=True)(1024, warn=False)
    np.testing.assert_allclose(plain(read("explicit"), 1024, 2), theirs, rtol=0, atol=2**-53)


@pytest.mark.parametrize(
    ("heading", "rest"),
    [
        ("Parameters for a digital net in base 2", "2\n2\n2 1\n2 3\n"),
        ("Parameters for a polynomial lattice rule in base 2", "2\n7\n1\n3\n"),
        ("Parameters for Sobol points, in JK format", "2 1 0 1\n"),
        ("Initial direction numbers m_{j,c} for Sobol points", "1\n"),
    ],
)
def test_each_of_latnet_builders_forms_may_be_interlaced(heading, rest):
    net = parse(f"# {heading}\n2 # dimensions\n{rest}".encode())
    factor = "1 # dimension\n2 # Interlacing factor\n2 # Number of components"
    assert parse(f"# {heading}\n{factor}\n{rest}".encode()) == rq.Interlaced(net, 2)


WRONG_POINT_SETS = [
    (LATTICE[:-3], "Line 6: the file ends here, before component 3 of 3"),
    (LATTICE + "5\n", "Line 8: the file goes on past the 3 dimensions"),
    (LATTICE.replace("19", "1x9"), "Line 6: '1x9' is not a whole number"),
    (LATTICE.replace("19", "-19"), "Line 6: '-19' is not a whole number"),
    (LATTICE.replace("19", "1.82667E+09"), "Line 6: .* written in full"),
    (LATTICE.replace("3 #", "999999999 #"), "Line 3: .* cannot be 999999999. Use 1 to 100,000"),
    (NET[:-3], "Line 7: matrix 2 has 1 columns"),
    (NET.replace("3 4", "3 9"), "Line 7: 9 has more than the 2 digits"),
    (NET.replace("dnet\n3", "dnet\n6"), "Line 2: the base 6 is not prime"),
    (NET.replace("# dnet", ""), "Line 6: .* open the file with '# dnet'"),
    (SOBOL[:-3], "Line 5: it has 5 numbers"),
    (SOBOL.replace("1 1 3\n", "1 1 2\n"), "Line 3: direction number 2 cannot be 2. Use an odd"),
    (SOBOL.replace("4 3 1 1 3 1\n", ""), "Line 4: it is for dimension 5. Give dimension 4"),
    ("1\n182,667\n469,891\n", "Line 2: .* no thousands separators"),
    ("# dshift in base 2\n2\n", "format 'dshift', which holds a randomization"),
    (PLATTICE.replace("11 #", "7 #"), "Line 5: a modulus of degree 3 cannot be 7"),
    ("# sobol\n1\n1 3 1\n", "Line 3: it has 3 direction numbers. Give 2"),
    ("# sobol\n4\n1\n1 3\n", "Line 2: it declares 4 dimensions, but the file holds 3"),
    ("# dnet\n2\n2\n3\n31\n1 2 4\n1 3 5\n", "all points would lie near 0. Reverse the digits"),
    ("# dnet\n2\n1\n2 # Interlacing factor\n2\n", "Line 3: the interlacing factor cannot be 1"),
    ("# sobol\n1\n5 # Interlacing factor\n5\n", "Line 3: .* cannot be 5. Use 2 to 4"),
    ("# sobol\n2\n2 # Interlacing factor\n3\n1\n1 3\n", "Line 4: .* take 4 components"),
    ("# lattice rule from my search\n3\n64\n5\n19\n", "ends here, before component 3 of 3"),
    (TABLE, "Line 3: this looks like a table of points"),
    ("# lattice\n", "no numbers"),
    (b"PK\x03\x04\x14\x00", "not text"),
    (b"1\n" * (2**23 + 1), "limit of 16 MB"),
]
WRONG_TABLES = [
    (TABLE[:-5], "Line 3: it has 1 cell.s., where other lines have 2"),
    (TABLE.replace("0.001", "1.5"), "Line 2: 1.5 lies outside the unit cube"),
    (TABLE.replace("0.25", "nan"), "Line 1: 'nan' is not a number"),
    ("0.1,0.2,0.3\n0.1,,0.3\n", "Line 2: a cell is empty"),
    ("0,1\n0.1,0.2\n", "Line 1: 0, 1 may be a heading or two values"),
    ("0.1,0.2\n#DIV/0!,0.3\n", "Line 2: #DIV/0! is a spreadsheet's error"),
    ("x,y\n", "no line has any"),
    ("x, y, z\n0.1, 0.2, \n0.3, 0.4, \n", "'z' is empty"),
    ("dim 1, dim 2\n0.1,\n0.3,\n", "'dim 2' is empty.* If line 1 is a title"),
    ("0.5\n" * 200_000, "limit of 131,072 rows"),
]


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [pytest.param(rq.read_point_set, *case, id=case[1]) for case in WRONG_POINT_SETS]
    + [pytest.param(rq.read_points, *case, id=case[1]) for case in WRONG_TABLES],
)
def test_a_wrong_file_is_refused_by_line_and_cause(saved, reader, content, message):
    with pytest.raises(rq.InputError, match=message):
        reader(saved(content))


def test_a_missing_file_and_too_small_a_net(saved, tmp_path):
    with pytest.raises(rq.InputError, match=r"No such file.* Check the path"):
        rq.read_point_set(tmp_path / "absent.txt")
    for content, m, s, message in [
        (NET, 10, 2, "only 9 points"),
        (NET, 9, 3, "stops at dimension 2"),
        (SOBOL, 8, 6, "stop at dimension 5"),
    ]:
        with pytest.raises(rq.InputError, match=message):
            plain(rq.read_point_set(saved(content)), m, s)


@settings(max_examples=400)
@given(
    st.sampled_from([LATTICE, NET, SOBOL, PLATTICE, TABLE]),
    st.integers(0, 60),
    st.integers(0, 9),
    st.text("019 ,;.e-#\n[", max_size=4),
)
def test_a_damaged_file_gives_valid_points_or_a_refusal(content, start, length, damage):
    try:
        data = (content[:start] + damage + content[start + length :]).encode()
        if point_sets.is_point_set(data):
            u = plain(point_sets.parse(data), 2, 1)
        else:
            u = points.parse(data).points
    except rq.InputError:
        return
    assert 0 <= u.min() <= u.max() <= 1
