from hypothesis import given
from hypothesis import strategies as st

from annotate.learning.ranking_cache import RankingCache
from models_engine.linking.data import Word
from models_engine.linking.memory import MemoryLinker

sentences = st.lists(st.lists(st.sampled_from("abc"), max_size=4).map(tuple), max_size=4)


class CountingLinker(MemoryLinker):
    asked = 0

    def rank(self, sentences, limit=5, survey=None):
        self.asked += len(sentences)
        return super().rank(sentences, limit, survey)


@given(st.lists(sentences, max_size=6))
def test_it_answers_as_the_linker_does(requests):
    linker = MemoryLinker().fit([])
    cache = RankingCache(linker, 5, words_kept=6)
    for request in requests:
        assert cache.rank(request) == linker.rank([[Word(form) for form in forms] for forms in request])


def test_it_forgets_the_sentence_that_was_read_longest_ago():
    linker = CountingLinker().fit([])
    cache = RankingCache(linker, 5, words_kept=4)
    asked = []
    for sentence in ("ab", "cd", "ab", "ef", "ab", "cd"):
        cache.rank([tuple(sentence)])
        asked.append(linker.asked)
    assert asked == [1, 2, 2, 3, 3, 4]
