import pytest

from lexicon.alphabet import Alphabet
from models_engine.common.folding import Folding


@pytest.mark.parametrize(
    ("letters", "ordered"),
    [
        ("", ["ἀγάπη", "Ἀδάμ", "-βο", "ὥρα"]),
        ("a c č d e h ch i", ["cá", "ce", "Čad", "had", "chad", "ich", "xa"]),
        ("a i/j m n u/v", ["jam", "in", "vau", "um"]),
        ("a b ' z", ["a", "a b", "-ab", "a'", "az"]),
    ],
)
def test_words_sort_in_the_alphabets_order(letters, ordered):
    keys = [Alphabet(letters, Folding()).sort_key(word) for word in ordered]
    assert keys == sorted(set(keys))
