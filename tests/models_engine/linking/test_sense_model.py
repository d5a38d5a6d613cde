import pytest

from models_engine.linking.data import Label, Lexeme, Sense, Word
from models_engine.linking.sense_model import SenseModel

SENSES = (Sense("1", "word, speech"), Sense("2", "reason"), Sense("3", "account of money owed"))
DICTIONARY = [
    Lexeme("λόγος", "λόγος", senses=SENSES),
    Lexeme("ἀργύριον", "ἀργύριον", gloss="silver; money"),
    *(Lexeme(word, word, gloss=gloss) for word, gloss in {"λέγω": "say", "νοῦς": "mind", "καί": "and"}.items()),
]


def beside(neighbour, sense=""):
    return [Word(neighbour, Label(neighbour, neighbour)), Word("λόγον", Label("λόγος", "λόγος", sense=sense))]


@pytest.fixture(scope="module")
def model():
    return SenseModel().fit([beside("λέγω", "1"), beside("καί", "1"), beside("νοῦς", "2")] * 8, DICTIONARY)


def order(model, neighbour, dictionary=()):
    return [sense for sense, _ in model.rank([beside(neighbour)], dictionary)[0][1]]


def test_context_outweighs_the_commoner_sense(model):
    assert (order(model, "νοῦς")[0], order(model, "λέγω")[0]) == ("2", "1")


def test_every_sense_is_offered_and_the_probabilities_sum_to_one(model):
    [[no_senses, senses]] = model.rank([beside("καί")])
    assert (no_senses, sorted(sense for sense, _ in senses)) == ([], ["1", "2", "3"])
    assert sum(p for _, p in senses) == pytest.approx(1)


@pytest.mark.parametrize("links", [[], [beside("καί", "1")]])
def test_its_gloss_puts_a_sense_with_no_links_first(links):
    model = SenseModel().fit(links, DICTIONARY)
    assert (order(model, "ἀργύριον")[0], order(model, "καί")) == ("3", ["1", "2", "3"])


def test_senses_made_or_deleted_since_training_count(model):
    assert order(model, "λέγω", [Lexeme("λόγος", "λόγος", senses=(SENSES[0], Sense("4")))]) == ["1", "4"]


def test_links_name_the_senses_where_there_is_no_dictionary():
    model = SenseModel().fit([beside("λέγω", "33.98"), beside("νοῦς", "89.18")] * 4)
    assert order(SenseModel().restore(*model.state()), "νοῦς") == ["89.18", "33.98"]
    assert model.rank([[], [Word("ἄλλο")]]) == [[], [[]]]


def test_senses_linked_once_leave_room_for_one_that_nobody_has_named():
    def total(senses):
        model = SenseModel().fit([beside("καί", sense) for sense in senses])
        return sum(p for _, p in model.rank([beside("καί")])[0][1])

    assert total("123456") < 0.5 < 0.99 < total("111222")
