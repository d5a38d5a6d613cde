import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.metrics import cohen_kappa_score

from models_engine.evaluation.agreement import cohens_kappa, krippendorffs_alpha, observed_agreement


def units(*annotators):
    return list(zip(*([None if label == "." else label for label in labels] for labels in annotators), strict=True))


def test_alpha_on_the_example_of_krippendorff_2011():
    """Computing Krippendorff's Alpha-Reliability: four observers, twelve units, with gaps."""
    data = units("123321412...", "1233224125.3", ".3332342251.", "12332441251.")
    assert round(krippendorffs_alpha(data), 3) == 0.743
    assert observed_agreement(data) == pytest.approx(9 / 11)


def test_alpha_on_wikipedias_example():
    assert round(krippendorffs_alpha(units(".....34121133.3", "1.213343.......", "..21344.21133.4")), 3) == 0.691


def test_kappa_on_wikipedias_example():
    """Two readers of fifty grant proposals."""
    data = [("yes", "yes")] * 20 + [("yes", "no")] * 5 + [("no", "yes")] * 10 + [("no", "no")] * 15
    assert (observed_agreement(data), cohens_kappa(data)) == pytest.approx((0.7, 0.4))


@given(st.lists(st.tuples(st.sampled_from("abc"), st.sampled_from("abc"))))
def test_kappa_is_that_of_scikit_learn_and_ignores_gaps(data):
    data = [*data, ("a", "b")]
    expected = cohen_kappa_score(*zip(*data, strict=True))
    assert cohens_kappa([*data, ("a", None), (None, None)]) == pytest.approx(expected)


@pytest.mark.parametrize("figure", [cohens_kappa, krippendorffs_alpha])
def test_chance_corrected_figures_are_undefined_without_variety(figure):
    assert [figure(data) for data in ([], units("a.", ".a"), units("aa", "aa"))] == [None, None, None]
    assert figure(units("ab", "ab")) == 1
