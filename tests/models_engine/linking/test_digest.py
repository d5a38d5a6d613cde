from collections import Counter
from itertools import chain, pairwise

from hypothesis import given
from hypothesis import strategies as st

from models_engine.linking.digest import digest, retell

works = st.lists(st.lists(st.lists(st.sampled_from([*"abcdef", None]), max_size=8), max_size=6), max_size=3)


def pairs_of(sentences):
    return Counter(pair for sentence in sentences for pair in pairwise(sentence) if None not in pair)


@given(works)
def test_a_retold_work_has_the_same_words_and_only_repeated_pairs_are_listed(works):
    everywhere = pairs_of(sentence for work in works for sentence in work)
    for work, counts in zip(works, digest(works), strict=True):
        assert Counter(chain(*retell(counts))) == Counter(filter(None, chain(*work)))
        listed = {(counts.words[a][0], counts.words[b][0]): count for a, b, count in counts.pairs}
        assert listed == {pair: count for pair, count in pairs_of(work).items() if everywhere[pair] > 1}


def test_listed_pairs_stand_together_again():
    [counts] = digest([[list("abc"), list("dbe")] * 5])
    assert pairs_of(retell(counts)) >= Counter(dict.fromkeys(map(tuple, ["ab", "bc", "db", "be"]), 5))


def test_the_order_of_the_text_leaves_no_trace():
    assert digest([[list("abc")]]) == digest([[list("cab")]])
