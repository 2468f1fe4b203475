import math

import pytest
from pytest import approx
from scipy import stats

from deap_vega.experiments.estimates import estimate, holm, mean_of_fixed, signed_rank_test, t_test

pytestmark = pytest.mark.filterwarnings("error")


def test_the_interval_is_students():
    assert estimate([1, 2, 3]) == approx((2, 4.3027 / math.sqrt(3)), rel=1e-4)


def test_too_few_values_give_no_interval():
    assert (estimate([]).text(), estimate([2]).text(), estimate([2, 2]).text("+.1f")) == (
        "",
        "2.00",
        "+2.0 ± 0.0",
    )


def test_the_spread_between_fixed_groups_does_not_count():
    one, other = [1, 2, 6], [103, 104, 105]
    low, high = stats.ttest_ind(one, other, equal_var=False).confidence_interval()
    assert mean_of_fixed([one, other]) == approx((53.5, (high - low) / 4))


def test_p_values():
    assert t_test([1, 2, 3]) == approx(0.0742, abs=1e-4)
    assert (t_test([0, 0]), t_test([1, 1]), math.isnan(t_test([1]))) == (1, 0, True)
    assert signed_rank_test([0, 1, 2, 3, 4, 5]) == approx(2 / 2**5)
    assert signed_rank_test([0, 0]) == 1
    assert holm([0.04, 0.01, 0.03, 0.9]) == approx([0.09, 0.04, 0.09, 0.9])
