"""A case file is a program. What is plain is applied, and the rest is refused."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from uncres import InputError, read_network
from uncres.formats.networks.readers.matlab.arithmetic import NotPlainError, value_of

CASE = """function mpc = made_up
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 20; 2 1 30 6 0 0 1 1 0 20; 3 1 40 8 0 0 1 1 0 20];
mpc.gen = [1 0 0 0 0 1 100 1 200 0];
mpc.branch = [
  1 2 0.1 0.2 0 50 0 0 0 0 1;
  1 3 0.1 0.2 0 60 0 0 0 0 1;
];
"""
LOADS, RATINGS = [0, 30, 40], [50, 60]


def loads_and_ratings(network):
    return network.nodes.demand.tolist(), network.links.capacity.tolist()


@pytest.mark.parametrize(
    ("code", "loads", "ratings"),
    [
        ("mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;", [0, 0.03, 0.04], RATINGS),
        ("mpc.bus(:, 3:4) = 2 * mpc.bus(:, [3 4])", [0, 60, 80], RATINGS),
        ("pf = 0.5; mpc.bus(:, PD) = mpc.bus(:, PD) ...  half\n * pf;", [0, 15, 20], RATINGS),
        ("mpc.bus(2:end, PD) = mpc.bus(2:end, PD)./mpc.baseMVA;", [0, 0.3, 0.4], RATINGS),
        ("x = 1, mpc.branch(x, RATE_A) = 25", LOADS, [25, 60]),
        ("disp('50% off; now'); mpc.branch(end, 6) = 30;", LOADS, [50, 30]),
        ("mpc.branch(:, 6) *= 2;", LOADS, [100, 120]),
        ("mpc.branch(:, 6) = [7 -2 + 10];", LOADS, [7, 8]),
        ("mpc.branch(2, BR_STATUS) = 0;", LOADS, [50]),
        ("[~, ~, ~, ~, I, T, P] = idx_bus; mpc.bus(2, P) = 1;", [0, 1, 40], RATINGS),
        ("BR_R = 6; mpc.branch(:, BR_R) = 5;", LOADS, [5, 5]),
        ("shed = true; if shed, mpc.bus(3, PD) = 0; end", [0, 30, 0], RATINGS),
        ("if 0\n mpc.bus(3, PD) = f(1);\nelse mpc.bus(2, PD) = 1; end", [0, 1, 40], RATINGS),
        ("if 0, elseif 1, mpc.bus(2, 3) = 1; else, mpc.bus(3, 3) = 1; end", [0, 1, 40], RATINGS),
    ],
)
def test_plain_statements_are_applied_and_told(write, code, loads, ratings):
    network = read_network(write(CASE + code, "a.m"))
    assert loads_and_ratings(network) == (loads, ratings)
    assert any("arithmetic on line" in note for note in network.notes)


@pytest.mark.parametrize(
    "code",
    [
        "fixed = 0; if fixed, for k = 1:2, mpc.branch(k, 6) = 1; end, end",
        "return\nmpc.branch(1, 6) = 1;",
        "mpc.note = 'x; mpc.branch(1, 6) = 1'; % mpc.branch(1, 6) = 1",
        "for k = 1:2, mpc.branch(k, BR_X) = f(k); end",
        "mpc.gencost(:, 5) = 2 * mpc.gencost(:, 5)'; n = size(mpc.bus, 1);",
        "copy = mpc; copy.branch(1, 6) = 1; clear copy\nend",
    ],
)
def test_code_that_leaves_the_network_alone_is_passed_over(write, code):
    assert loads_and_ratings(read_network(write(CASE + code, "a.m"))) == (LOADS, RATINGS)


@pytest.mark.parametrize(
    "code",
    [
        "for k = 1:2, mpc.branch(k, 6) = 25; end",
        "for k = 1:2 mpc.branch(k, 6) = 25; end",
        "if nargin > 0, mpc.branch(1, 6) = 25; end",
        "if nargin, return, end, mpc.branch(1, 6) = 25;",
        "try mpc.branch(1, 6) = 25; end",
        "x = 1; while f(), x = 2; end, mpc.branch(x, 6) = 25;",
        "x = 1; x(1) = 2; mpc.branch(x, 6) = 25;",
        "x = 1; [x, y] = f(); mpc.branch(x, 6) = 25;",
        "mpc.branch(mpc.branch(:, 6) == 50, 6) = 25;",
        "mpc.branch(1, BR_X) = f(); mpc.branch(:, 6) = mpc.branch(:, BR_X);",
        "mpc.branch(:, BR_B) = [];",
        "mpc.branch(1, :) = [];",
        "mpc.branch(end + 1, 6) = 25;",
        "mpc.branch(BR_R) = 25;",
        "mpc.branch(1, 6)++;",
        "mpc.branch(1, 6) = sqrt(-1);",
        "mpc.branch(:, 6) = mpc.branch(:, 6) * mpc.branch(:, 6);",
        "mpc.('branch')(1, 6) = 25;",
        "mpc(1).branch(1, 6) = 25;",
        "[mpc.branch(1, 6), x] = deal(25, 1);",
        "[mpc, ok] = runpf(mpc);",
        "mpc = struct();",
        "eval('mpc.branch(1, 6) = 25');",
        "load ratings.mat",
        "load('ratings.mat')",
        "derate_lines;",
        "mpc.branch(1, 6) = " + "(" * 400 + "1" + ")" * 400,
        "mpc.branch(1:1e12, 6) = 1",
    ],
    ids=lambda code: code[:60],
)
def test_code_whose_effect_is_unknown_is_refused(write, code):
    with pytest.raises(InputError, match=r"line 9: .* would have to be run.*savecase"):
        read_network(write(CASE + code, "a.m"))


def test_cells_may_be_arithmetic(write):
    case = CASE.replace("0 50 0", "0 50 / 3 0").replace("0 60 0", "0 mpc.baseMVA/sqrt(3) 0")
    network = read_network(write(case, "a.m"))
    assert network.links.capacity.tolist() == [50 / 3, 100 / math.sqrt(3)]


@pytest.mark.parametrize("cell", ["70-20", "70 - 20", "25.+25", "+5e+1"])
def test_sums_in_cells_are_not_taken_for_two_cells(write, cell):
    network = read_network(write(CASE.replace("0 50 0", f"0 {cell} 0"), "a.m"))
    assert loads_and_ratings(network) == (LOADS, RATINGS)


def test_attributes_follow_the_statements(write):
    code = "mpc.bus(:, QD) = mpc.bus(:, QD) / 4; mpc.bus(1, VM) = f();"
    attributes = read_network(write(CASE + code, "a.m")).nodes.attributes
    assert attributes.numbers("QD").tolist() == [0, 1.5, 2]
    assert not any(attributes["VM"])


@pytest.mark.parametrize(("code", "value"), [("-2^2", -4), ("2^3^2", 64), ("2^-1*4", 2)])
def test_powers_bind_as_in_matlab(code, value):
    assert value_of(code, {}).item() == value


SUMS = st.recursive(
    st.integers(1, 9).map(str),
    lambda part: st.one_of(
        st.tuples(part, st.sampled_from(["+", " - ", "*", "/"]), part).map("".join),
        part.map("({})".format),
        part.map("-{}".format),
    ),
    max_leaves=8,
)


@given(SUMS)
def test_sums_and_products_agree_with_python(code):
    try:
        expected = eval(code)
    except ZeroDivisionError:
        return
    assert value_of(code, {}).item() == pytest.approx(expected, abs=1e-9)


@given(st.text("12.e+-*/^()[]:, x", max_size=12))
def test_any_text_has_a_value_or_is_not_plain(code):
    try:
        assert value_of(code, {}).ndim == 2
    except NotPlainError:
        return
