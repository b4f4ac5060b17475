"""Generated sheets are read rightly, and after a slip rightly or not at all. The answers are numpy's on the truth.

To see a failure's sheet: python -m tests.generator SEED --show [--slip SLIP]
"""

from functools import cache
from itertools import count, islice

import numpy as np
import pytest

import ioxl
from tests.generator.lines import EMPTY, FINAL, OUTPUT, PRIMARY, SECTOR, SUBTRACTED
from tests.generator.printing import dress
from tests.generator.slips import SLIPS, slipped
from tests.generator.verdicts import REFUSED, RIGHT, STOPPED, inverse_as_read, judge, wrong_inverse, wrong_lines

pytestmark = pytest.mark.slow

SEEDS = range(100)
SHEETS_TO_A_SLIP = 12
COUNTED = {SECTOR, FINAL, FINAL + SUBTRACTED, PRIMARY, PRIMARY + SUBTRACTED}
ROLES = COUNTED | {"Total", OUTPUT, "Memo", "Ruler", "Heading", EMPTY, "Left out"}

clean = cache(dress)


def failed_checks(sheet, table, output=None):
    """A withheld cell unbalances a table, and IOCHECK may say so."""
    report = ioxl.iocheck(table, output)
    failed = report[report["Status"] == "Fail"]["Note"].to_dict()
    return {check: note for check, note in failed.items() if check == "Layout" or not sheet.manners["withheld"]}


def has_unproved_marks(sheet):
    """Whether it withholds a flow, or prints dots for one and has no sum over all its sectors."""
    marks = {cell for row in sheet.flow_cells for cell in row}
    has_sums = len(sheet.final_uses) or len(sheet.primary_inputs) or sheet.manners["totals"]
    return ":" in marks or (".." in marks and not has_sums)


def allowed_roles(line, sheet):
    """A line that counts has one role. The others must not count, and only output may be called output."""
    if line.role in COUNTED:
        return {line.role}
    also = {OUTPUT} if line.role == OUTPUT else set()
    if line.role == EMPTY and line.key:  # zeros change nothing, wherever they are added
        also = COUNTED - {SECTOR}
    if line.key == "competing" and sheet.manners["imports"] == "under output":
        also = {FINAL + SUBTRACTED}
    return ROLES - COUNTED - {OUTPUT} | also


def wrong_roles(sheet):
    found = ioxl.iolayout(sheet.rows, sheet.output_apart)
    lines = {f"Row {i}": line for i, line in enumerate(sheet.down, 1)}
    lines |= {f"Column {j}": line for j, line in enumerate(sheet.across, 1)}
    assert list(found.columns) == ["Label", "Role", "Why"] and set(found.index) <= set(lines)
    roles = found["Role"].to_dict()
    assert OUTPUT in roles.values() or sheet.output_apart
    return {
        place: f"{roles.get(place)}, not {line.role}"
        for place, line in lines.items()
        if roles.get(place, EMPTY) not in allowed_roles(line, sheet)
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_a_clean_sheet_is_read(seed):
    sheet = clean(seed)
    outcome, why = judge(sheet)
    assert outcome == (STOPPED if has_unproved_marks(sheet) else RIGHT), why
    if outcome == RIGHT:
        multipliers = ioxl.iomult(sheet.rows, output=sheet.output_apart)["Total"]
        np.testing.assert_allclose(multipliers, sheet.inverse.sum(axis=0), rtol=1e-9)
    assert not failed_checks(sheet, sheet.rows, sheet.output_apart)
    assert not wrong_roles(sheet)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_any_sheet_is_read_once_its_flows_and_output_are_given(seed):
    sheet = clean(seed)
    table = ioxl.iotable(sheet.rows, sheet.output[:, None].tolist(), flows=sheet.flow_cells, leave_out=sheet.subtotals)
    assert not wrong_inverse(sheet, inverse_as_read(table))
    assert not wrong_lines(sheet, table)
    assert not failed_checks(sheet, table)


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_gives_the_right_answer_or_none(slip):
    first = 1000 * (1 + list(SLIPS).index(slip))
    sheets = ((seed, slipped(seed, slip)) for seed in count(first))
    seen = islice(((seed, sheet) for seed, sheet in sheets if sheet and not sheet.hidden), SHEETS_TO_A_SLIP)
    verdicts = {seed: judge(sheet, slip) for seed, sheet in seen}
    wrong = {seed: why for seed, (outcome, why) in verdicts.items() if outcome not in (RIGHT, STOPPED, REFUSED)}
    assert not wrong


@pytest.mark.parametrize(
    "seed, slip",
    [
        pytest.param(200144, None, id="the first few sectors balance by themselves"),
        pytest.param(208023, "no headings", id="the last sectors balance among the accounts"),
        pytest.param(100319, None, id="the stub prints the region last, and the headings first"),
        pytest.param(400075, None, id="and the columns are numbered in another order"),
        pytest.param(200111, None, id="codes at the right, of which one is a number"),
        pytest.param(201021, "edited flow", id="a ratio is too small for an account to miss"),
        pytest.param(101000, "edited flow", id="only the old total closes two sectors"),
        pytest.param(218021, "sorted rows", id="an adjustment of zeros among the sectors"),
        pytest.param(219012, "sorted columns", id="a total less its own parts"),
        pytest.param(207006, "short of columns", id="the next row has the next code"),
        pytest.param(312005, "deleted sector's row", id="the sector that lost its row is P1"),
        pytest.param(318013, "sorted rows", id="one sector balances by itself"),
        pytest.param(302004, "edited account", id="a total does not stand in for its edited parts"),
        pytest.param(410016, "long, below", id="the last sector is called a total, and seems one"),
        pytest.param(112016, "deleted sector's row", id="the sector that lost its row is called a total"),
        pytest.param(118000, "sorted rows", id="subtotals of sectors stand where the primary inputs should"),
        pytest.param(318012, "sorted rows", id="totals and memo items stand among the primary inputs"),
        pytest.param(302021, "edited account", id="of two sectors, the one that is not edited holds a part of wages"),
        pytest.param(401019, "edited flow", id="value added and its parts exceed output together"),
        pytest.param(410015, "long, below", id="shares are too small to unbalance the columns"),
        pytest.param(701014, "edited account", id="a total has an edited part, and an of-which beside it"),
        pytest.param(900011, "deleted sector's row", id="the sector that lost its row is called Government"),
        pytest.param(900014, "sorted rows", id="only the rows prove the output that total supply exceeds"),
        pytest.param(900022, "deleted sector's column", id="a subtotal of the first sectors seems the total of all"),
        pytest.param(900036, "sorted rows", id="a ratio is a hundred-millionth of output"),
        pytest.param(900037, "short of columns", id="the codes go up in tens"),
        pytest.param(900037, "deleted sector's column", id="and the last column is deleted"),
        pytest.param(910006, "deleted sector's row", id="only the column that lost its row has the next code"),
        pytest.param(910031, "edited account", id="subtotals counted as sectors make the edit a smaller share"),
        pytest.param(910005, "edited account", id="output and total supply both stand on both axes"),
        pytest.param(910011, "edited account", id="the imports that are deducted seem a memo item"),
        pytest.param(910025, "edited account", id="a part of final demand has an edited part of its own"),
        pytest.param(920010, "short of columns", id="the codes stand beside line numbers"),
        pytest.param(920025, "deleted sector's column", id="the lost column had a flow in one row alone"),
        pytest.param(930022, "sorted rows", id="total supply stands before wages, which seem a memo item"),
        pytest.param(930029, "sorted columns", id="most rows close without the imports, which few products have"),
        pytest.param(940005, "short of columns", id="the last pair of sectors seems an input and a final use"),
        pytest.param(940043, "short of rows", id="the sector that lost its row is P3, under a heading in capitals"),
        pytest.param(6057, "short of rows", id="P1 is wages, and only the rows close on output"),
        pytest.param(6063, "short of columns", id="two sectors balance by chance, under a subtotal of five"),
        pytest.param(6115, "deleted sector's column", id="the row that lost its column has few final uses"),
        pytest.param(6164, "deleted sector's row", id="the lost row had no flows, so both accounts close"),
        pytest.param(950442, "short of rows", id="line numbers match the codes, until a subtotal takes a number"),
        pytest.param(950524, "deleted sector's row", id="the imports by product have every row, and the flows do not"),
        pytest.param(960380, "short of columns", id="the codes stand between line numbers and names"),
        pytest.param(960545, "edited flow", id="deducting a ratio would bring the rounded columns nearer"),
        pytest.param(970005, "edited account", id="value added has an edited part, and one that it deducts"),
        pytest.param(970023, "sorted rows", id="the parts of value added stand after output, beside total supply"),
        pytest.param(970043, "sorted sectors' rows", id="a second sector balances if two others are deducted"),
        pytest.param(990013, "short of columns", id="the sector that lost its column sells to no other"),
        pytest.param(293, None, id="the accounts' codes run on, and one code has a footnote mark"),
        pytest.param(266, None, id="the coefficients below cannot be read"),
        pytest.param(360, None, id="flows without output, over their coefficients"),
        pytest.param(447, None, id="the headings of the coefficients are mostly numbers"),
    ],
)
def test_a_rare_sheet_is_not_misread(seed, slip):
    outcome, why = judge(slipped(seed, slip) if slip else clean(seed), slip)
    assert outcome in (RIGHT, STOPPED) or (slip and outcome == REFUSED), why
