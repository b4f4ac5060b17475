"""Cases worked from the text of Baranov (2000), parts III and IV. Money is in thousands of roubles."""

import numpy as np
import pandas as pd
import pytest

import ioxl
from ioxl import InputError, udfs
from tests.generator.economies import cells, symmetric_table

SCHEDULE = [["From", "Rate"], [0, 0.12], [10_000, 0.2], [50_000, 0.3]]
INTERVALS = [[100, 500, 2000, 6000]]
SURVEY = [["", "Lowest", "Low", "High", "Top"], ["Farms", 40, 50, 10, 0], ["Oil", 0, 20, 60, 20]]
WAGES, STAFF = {"Farms": 290, "Oil": 3000}, {"Oil": 10, "Farms": 200}


def as_the_paper_words_it(income):
    if income > 50_000:
        return 9_200 + 0.3 * (income - 50_000)
    return 1_200 + 0.2 * (income - 10_000) if income > 10_000 else 0.12 * max(income, 0)


def test_wage_tax_by_hand():
    # Farms: mean 490, shift -200; yearly wages -1,200, 3,600 and 21,600 pay 0, 432 and 3,520.
    # Oil: mean 2,500, shift 500; yearly wages 12,000, 30,000 and 78,000 pay 1,600, 5,200 and 17,600.
    found = ioxl.wagetax(SURVEY, INTERVALS, WAGES, STAFF, SCHEDULE)
    np.testing.assert_allclose(
        found.drop(columns="Note"),
        [
            [490, -200, 696_000, 113_600, 113_600, 113_600 / 696_000],
            [2500, 500, 360_000, 69_600, 69_600, 69_600 / 360_000],
        ],
    )
    assert found["Note"].tolist() == ["40.0% of employees are shifted below zero, and pay nothing.", ""]


def test_wage_tax_employee_by_employee():
    rng = np.random.default_rng(0)
    counts, intervals, means = rng.integers(0, 9, (5, 20)), np.geomspace(23, 25_000, 20), rng.uniform(500, 6000, 5)
    found = ioxl.wagetax(counts, intervals, means, counts.sum(axis=1), SCHEDULE, periods=13)
    for row, mean, due in zip(counts, means, found["Tax due"], strict=True):
        staff = np.repeat(intervals, row)
        assert due == pytest.approx(sum(as_the_paper_words_it(13 * (wage + mean - staff.mean())) for wage in staff))


def test_the_tax_is_scaled_to_what_was_collected():
    found = ioxl.wagetax(SURVEY, INTERVALS, WAGES, STAFF, SCHEDULE, 91_600)
    assert found["Tax"].tolist() == pytest.approx([56_800, 34_800])
    assert found["Tax due"].sum() == pytest.approx(183_200)


def test_a_proxy_lends_its_distribution():
    found = ioxl.wagetax(
        SURVEY, INTERVALS, WAGES | {"Peat": 490}, STAFF | {"Peat": 1}, SCHEDULE, proxies={"Peat": "Farms"}
    )
    assert found.loc["Peat", "Tax"] == pytest.approx(0.4 * 144 + 0.5 * 720 + 0.1 * 4000)


@pytest.mark.parametrize(
    ("survey", "schedule"),
    [
        (list(map(list, zip(*SURVEY, strict=True))), SCHEDULE),
        ([[0.4, 0.5, 0.1, 0], [0, 0.2, 0.6, 0.2]], [[0, 10_000, 50_000], [0.12, 0.2, 0.3]]),
        (SURVEY, [[10_000, "12%"], [50_000, "20%"], [None, "30%"]]),
        ([SURVEY[0], SURVEY[2], SURVEY[1], ["Total", 40, 70, 70, 20]], {0: 0.12, 10_000: 0.2, 50_000: 0.3}),
    ],
)
def test_other_layouts_give_the_same_tax(survey, schedule):
    assert ioxl.wagetax(survey, INTERVALS, WAGES, STAFF, schedule)["Tax"].tolist() == pytest.approx([113_600, 69_600])


HEADINGS = ["Cost of sales", "Result from sales", "Total result", "Profit before losses", "Profit used", "Profit tax"]
ACCOUNTS = pd.DataFrame(
    [
        [800, 200, 160, 240, 200, 60],
        [550, -50, -20, 70, 140, 14],
        [400, -100, -90, 0, 0, 0],
        [450, 50, -10, 40, 40, 10],
    ],
    ["S1", "S2", "S3", "S4"],
    HEADINGS,
)
OUTPUT = {"S1": 2000, "S2": 1000, "S3": 700, "S4": 100}


def test_profit_tax_by_hand():
    # S1: 200 x 240 / 160 = 300 of 1,000, at 60 / 240. S2 makes a loss: 70 + 20 - 50 = 40 of 500, at 14 / 140.
    # S3 has only losses. S4 gains on sales and loses in all: 40 + 10 + 50 = 100 of 500, at 10 / 40.
    found = ioxl.profittax(ACCOUNTS, OUTPUT)
    np.testing.assert_allclose(
        found[["Profit from sales", "Profit share", "Taxable profit", "Rate", "Tax"]],
        [[300, 0.3, 600, 0.25, 150], [40, 0.08, 80, 0.1, 8], [0, 0, 0, 0, 0], [100, 0.2, 20, 0.25, 5]],
    )
    assert found.loc["S2", ["Rate on profit", "Rate on profit used"]].tolist() == [0.2, 0.1]
    assert [bool(note) for note in found["Note"]] == [False, True, True, True]


@pytest.mark.parametrize(
    "accounts", [ACCOUNTS.iloc[::-1, ::-1], ACCOUNTS.T, ACCOUNTS.to_numpy(), ACCOUNTS.set_axis(list("uvwxyz"), axis=1)]
)
def test_accounts_by_heading_or_by_position(accounts):
    assert ioxl.profittax(accounts, OUTPUT)["Tax"].tolist() == pytest.approx([150, 8, 0, 5])


def test_banks_have_no_accounts():
    for accounts in (cells(ACCOUNTS), [*cells(ACCOUNTS), ["Banks", *[None] * 6]]):
        rows = udfs.PROFITTAX(accounts, [*map(list, OUTPUT.items()), ["Banks", 500]], [["Banks", 33]])
        assert rows[-1] == ["Banks", "", "", "", "", "", "", 33, "Tax as given in known."]


def test_both_results_feed_taxmult():
    table = symmetric_table()
    wages = ioxl.wagetax(np.ones((4, 4)), INTERVALS, dict.fromkeys(OUTPUT, 1000), [1, 2, 3, 4], 0.1, 40)
    for report in (wages, ioxl.profittax(ACCOUNTS, OUTPUT)):
        for taxes in (
            report,
            report["Tax"],
            [[None if cell != cell else cell for cell in row] for row in cells(report)],
        ):
            np.testing.assert_allclose(ioxl.taxmult(table, taxes)["Direct"], report["Tax"] / table.loc["Output"][:4])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: ioxl.wagetax(SURVEY, INTERVALS, WAGES | {"Peat": 4}, STAFF | {"Peat": 1}, SCHEDULE),
            'no employees for "Peat".*proxies',
        ),
        (
            lambda: ioxl.wagetax([[0.4, 0.5, 0, 0], [0, 0.2, 0.6, 0.2]], INTERVALS, WAGES, STAFF, SCHEDULE),
            "add up to 0.9, not 1",
        ),
        (lambda: ioxl.wagetax(SURVEY, [[1, 2, 3]], WAGES, STAFF, SCHEDULE), "there are 3 intervals"),
        (lambda: ioxl.wagetax(SURVEY, INTERVALS, WAGES, STAFF, [[0, 12], [100, 20], [200, 30]]), "rate of 12"),
        (lambda: ioxl.wagetax(SURVEY, INTERVALS, WAGES, STAFF, [[100, 0.1], [50, 0.2]]), "must rise"),
        (
            lambda: ioxl.wagetax(SURVEY, INTERVALS, WAGES, {"Farms": -1, "Oil": 1}, SCHEDULE),
            'employees is -1 for industry "Farms"',
        ),
        (lambda: ioxl.wagetax(SURVEY, INTERVALS, WAGES, STAFF, [[1e5, 0.1]], 50), "no tax is due"),
        *(
            (
                lambda times=times: ioxl.wagetax(
                    SURVEY, INTERVALS, WAGES, STAFF, {0: 0.1, 4e3 * times: 0.2, 9e3 * times: 0.3}
                ),
                "mean wage is 5028.6 a year",  # (200 x 290 + 10 x 3,000) x 12 / 210
            )
            for times in (1000, 0.001, 1 / 12)
        ),
        (lambda: ioxl.profittax(ACCOUNTS, OUTPUT | {"Banks": 5}), 'no figures for "Banks".*known'),
        (lambda: ioxl.profittax(ACCOUNTS.drop(columns="Profit used"), OUTPUT), 'no column "Profit used"'),
        (
            lambda: ioxl.profittax(ACCOUNTS.to_numpy()[:, [0, 1, 3, 2, 4, 5]].clip(0), OUTPUT),
            "check the columns' order",
        ),
        (lambda: ioxl.profittax(ACCOUNTS, OUTPUT, {"Bank": 3}), 'no industry "Bank"'),
    ],
)
def test_bad_input_gets_its_size_and_place(call, message):
    with pytest.raises(InputError, match=message) as caught:
        call()
    assert len(str(caught.value)) <= 255
