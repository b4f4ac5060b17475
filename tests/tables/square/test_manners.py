"""One known economy, laid out after the manner of offices whose files are not at hand."""

import io

import numpy as np
import pandas as pd
import pytest

import ioxl
from tests.generator.economies import cells, economy
from tests.generator.manners import OFFICES
from tests.generator.printing import dress

MADE = economy(3, 12)


def office(name):
    return dress(3, OFFICES[name])


def eurostat():
    return office("Eurostat").frame


def pivoted():
    """In alphabetical order. The sectors' codes already are, so the answer stands."""
    return eurostat().sort_index().sort_index(axis=1)


MANNERS = {name: lambda name=name: office(name).rows for name in OFFICES} | {
    "Eurostat, as a DataFrame": eurostat,
    "Eurostat, pivoted into alphabetical order": pivoted,
    "read by pandas with no index": lambda: pd.read_csv(io.StringIO(eurostat().to_csv())),
    "read by pandas as text": lambda: pd.read_csv(io.StringIO(eurostat().to_csv()), dtype=str, index_col=0),
}


@pytest.mark.slow
@pytest.mark.parametrize("manner", MANNERS)
def test_gives_the_clean_inverse_and_no_alarm(manner):
    table = MANNERS[manner]()
    np.testing.assert_allclose(ioxl.leontief(table), MADE.inverse, atol=1e-12)
    assert set(ioxl.iocheck(table)["Status"]) <= {"OK", "Note", "Not checked"}


@pytest.mark.parametrize("table", [MADE.table, eurostat()])
def test_a_table_transposed_whole_is_refused(table):
    with pytest.raises(ioxl.InputError, match="TRANSPOSE"):
        ioxl.leontief(table.T)
    assert "transposed" in ioxl.iocheck(table.T).loc["Layout", "Note"]


def test_codes_in_the_pattern_of_nace_show_a_selection_that_stops_short():
    codes = dict(
        zip(
            MADE.codes,
            ["A01", "A03", "B05", "C10", "C13", "C19", "C24", "D35", "F41", "G45", "H49", "J58"],
            strict=True,
        )
    )
    rows = cells(MADE.table.rename(index=codes, columns=codes))
    with pytest.raises(ioxl.InputError, match='"J58" matches no'):
        ioxl.leontief([row[:12] for row in rows])


def test_a_selection_that_cuts_off_sectors_is_refused():
    rows = cells(MADE.table)
    for cut in ([row[:11] for row in rows], rows[:11]):
        with pytest.raises(ioxl.InputError, match='"S11", "S12" matches no'):
            ioxl.leontief(cut, MADE.output[:10])
