import random

from models_engine.classes.edits import by_analogy
from models_engine.common.tags import Feature
from models_engine.paradigms.inventory import Inventory
from models_engine.paradigms.questions import best_questions


def verb_cells(stem):
    persons = [f"Number={number};Person={person}" for number in "SP" for person in "123"]
    return [f"{person};Tense={tense};VerbStem={stem}" for tense in ("Perfect", "Imperfect") for person in persons]


def corpus(cells_of_class, count=60):
    """Each word attests a few cells of its class, and ends in that class's letter."""
    generator, endings = random.Random(0), list(cells_of_class)
    return {f"{n}{(end := endings[n % len(endings)])}": generator.sample(cells_of_class[end], 3) for n in range(count)}


def test_a_verb_has_its_own_stems_without_clitics_or_slips():
    verbs = corpus({"ܒ": verb_cells("Peal"), "ܠ": verb_cells("Pael"), "ܪ": verb_cells("Aphel")})
    suffixed, slip, bare = (
        f"{verb_cells('Peal')[0]};Suffix=Pronoun",
        "Case=Voc;VerbStem=Peal",
        "Tense=Perfect;VerbStem=Peal",
    )
    for word in list(verbs)[:30:3]:
        verbs[word].append(suffixed)
    verbs["0ܒ"] += [slip, bare]
    inventory = Inventory(verbs)
    assert set(inventory.cells("0ܒ", verbs["0ܒ"])) == set(verb_cells("Peal"))
    assert set(inventory.cells("ܩܛܠ", [])) == set(verb_cells("Pael"))


def test_a_stem_that_a_verb_does_not_attest_can_be_asked_for():
    both = verb_cells("Peal") + verb_cells("Aphel")
    inventory = Inventory(corpus({"ܒ": verb_cells("Peal"), "ܪ": verb_cells("Aphel"), "ܕ": both}))
    assert [feature.value for feature in inventory.optional_features()] == ["Peal", "Aphel"]
    assert set(inventory.cells("ܟܬܒ", verb_cells("Peal")[:1], [Feature("VerbStem", "Aphel")])) == set(both)


def test_a_noun_has_one_gender_and_an_adjective_all():
    declension = {g: [f"Case={c};Gender={g};Number={n}" for c in "NGA" for n in "SP"] for g in "MF"}
    nouns = Inventory(corpus({"ς": declension["M"], "η": declension["F"]}))
    assert set(nouns.cells("λόγος", [*declension["M"][:2], declension["F"][0]])) == set(declension["M"])
    assert set(nouns.cells("ὁδός", [], [Feature("Gender", "F")])) == set(declension["F"])
    adjectives = Inventory(corpus({"ς": declension["M"] + declension["F"]}))
    assert (len(adjectives.cells("καλός", declension["M"][:1])), adjectives.genders()) == (12, [])


def test_one_question_is_asked_for_each_doubtful_stem():
    present, perfect = ([f"{tense};{person}" for person in "123456"] for tense in ("PRS", "PRF"))
    doubts = dict.fromkeys(present, 0.6) | dict.fromkeys(perfect, 0.9) | {"SUP": 0.9}

    def same_stem(tags):
        return {other: float(other[:3] == tags[:3]) for other in doubts}

    assert [tags[:3] for tags in best_questions(doubts, same_stem, 5)] == ["PRF", "PRS"]


def test_a_word_takes_the_changes_of_its_model_only_where_they_fit():
    assert [by_analogy("rex", "regis", word) for word in ("lex", "rosa")] == ["legis", None]
    assert by_analogy("singen", "gesungen", "trinken") == "getrunken"
