import random

import pytest

from models_engine.linking.data import Label, Lexeme, Word
from models_engine.linking.tagger import Tagger
from tests.models_engine.linking import toy

ARTICLES = {"ὁ": "Case=Nom", "τόν": "Case=Acc"}
NAMES = [f"Ἀβρα{first}{second}μ" for first in "βγδκλ" for second in "αεηου"]


def named(article, name):
    """A name does not decline, so only its article shows its case."""
    tags = ARTICLES[article]
    return [Word(article, Label("ho", "ὁ", "DET", tags)), Word(name, Label(name, name, "PROPN", tags))]


@pytest.fixture(scope="module")
def tagger():
    draw = random.Random(0)
    sentences = toy.corpus(150) + [named(draw.choice(list(ARTICLES)), draw.choice(NAMES[:20])) for _ in range(100)]
    draw.shuffle(sentences)
    return Tagger().fit(sentences, toy.DICTIONARY)


def test_forms_of_unlinked_entries_get_their_analyses(tagger):
    text = toy.corpus(20, seed=1, stems=toy.STEMS[100:])
    for sentence, ranked in zip(text, tagger.rank(text), strict=True):
        assert [analyses[0][:2] for analyses in ranked] == [(label.pos, label.tags) for _, label in sentence]


@pytest.mark.parametrize("article", ARTICLES)
def test_a_word_agrees_with_its_neighbour(tagger, article):
    analyses = tagger.rank([named(article, NAMES[-1])])[0][1]
    assert analyses[0][:2] == ("PROPN", ARTICLES[article])
    assert [a.p for a in analyses] == sorted((a.p for a in analyses), reverse=True)
    assert 0.6 < analyses[0].p <= sum(a.p for a in analyses) <= 1 + 1e-6


def test_a_words_own_tags_are_no_evidence(tagger):
    article, (name, label) = named("ὁ", NAMES[0])
    wrong = Word(name, Label(label.entry, label.lemma, "verb", "Person=1"))
    assert tagger.rank([[article, wrong]]) == tagger.rank([[article, Word(name, label)]])


def test_no_analysis_contradicts_the_entry(tagger):
    noun = toy.word(toy.STEMS[0], "en")
    [[as_verb]] = tagger.rank([[noun]], [Lexeme(noun.label.entry, noun.label.lemma, pos="v.t.")], limit=20)
    assert {analysis.pos for analysis in as_verb} <= {"verb", "v.t."}
    [[as_numeral]] = tagger.rank([[noun]], [Lexeme(noun.label.entry, noun.label.lemma, pos="numeral")])
    assert [analysis[:2] for analysis in as_numeral] == [("numeral", "")]


def test_with_no_links_the_entry_gives_the_part_of_speech():
    ranked = Tagger().fit([], toy.DICTIONARY).rank([[], [toy.particle("noun"), Word("")], []])
    assert [[word[0][:2] for word in sentence] for sentence in ranked] == [[], [("particle", ""), ("", "")], []]


def test_a_restored_tagger_answers_alike(tagger):
    text = toy.corpus(5, seed=2)
    assert Tagger().restore(*tagger.state()).rank(text) == tagger.rank(text)
