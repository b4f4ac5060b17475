"""Location quotients, worked by hand."""

import numpy as np
from numpy.testing import assert_allclose

from ioxl.compilation.regions import exceeds_nation, local_shares


def test_a_region_imports_what_it_is_short_of():
    """Sector 1 has 20% of the region's jobs and 40% of the nation's."""
    sizes = np.array([[10.0, 40], [200, 300]])
    assert_allclose(local_shares(*sizes, "SLQ", 0), [[0.5, 0.5], [1, 1]])


def test_only_flegg_needs_both_in_one_unit():
    sizes = np.array([[30.0, 40], [20, 300]])
    assert exceeds_nation(*sizes, "FLQ").tolist() == [True, False]
    assert not exceeds_nation(*sizes, "SLQ").any()
