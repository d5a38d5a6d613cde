import json
import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models_engine.classes import InflectionalLexicon, ParadigmCell, homograph, parse_knowledge, split_homograph
from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection

METHODS = ["analogy", "paper"]


def rows_of(lemma, **forms):
    return [Inflection(lemma, form, tags.replace("_", ";")) for tags, form in forms.items()]


def weak(*stems):
    return [
        row
        for stem in stems
        for row in rows_of(f"{stem}en", INF=f"{stem}en", PRS_SG=f"{stem}t", PST_SG=f"{stem}te", PTCP=f"ge{stem}t")
    ]


VERBS = weak("sag", "hol", "kauf", "lach", "spiel")


@pytest.mark.parametrize("method", METHODS)
def test_a_paradigm_sets_attested_cells_apart_from_predicted_ones(method):
    rows = VERBS + 2 * rows_of("machen", PRS_SG="macht") + rows_of("machen", PRS_SG="machet")

    cells = {cell.tags: cell for cell in InflectionalLexicon(method=method).fit(rows).paradigm("machen")}

    assert cells["PRS;SG"] == ParadigmCell("PRS;SG", "macht", "attested", 3, 1.0, ("machet",))
    assert (cells["INF"].form, cells["INF"].origin) == ("machen", "citation")
    assert (cells["PTCP"].form, cells["PTCP"].origin) == ("gemacht", "predicted")


def test_a_limit_leaves_out_predictions_but_no_attested_cell():
    lexicon = InflectionalLexicon().fit(VERBS + rows_of("machen", IMP="mach"))

    assert [cell.tags for cell in lexicon.paradigm("machen", limit=1)] == ["INF", "IMP"]


@pytest.mark.parametrize("method", METHODS)
def test_a_correction_overrides_its_cell_and_teaches_others(method):
    rows = VERBS + rows_of("sagen", PST_PL="sagtn")

    lexicon = InflectionalLexicon(method=method).fit(rows, corrections=rows_of("sagen", PL_PST="sagten"))

    assert lexicon.cell("sagen", "PST;PL") == ParadigmCell("PST;PL", "sagten", "corrected", 1, 1.0, ("sagtn",))
    assert lexicon.inflect("holen", "PST;PL") == "holten"


def test_homographs_keep_their_own_forms():
    to_hang, to_be_hung = homograph("hängen", 1), homograph("hängen", 2)
    rows = VERBS + rows_of(to_hang, PST_SG="hängte") + rows_of(to_be_hung, PST_SG="hing")

    lexicon = InflectionalLexicon().fit(rows)

    assert [lexicon.inflect(lemma, "PST;SG") for lemma in (to_hang, to_be_hung)] == ["hängte", "hing"]
    assert lexicon.inflect(to_hang, "PTCP") == "gehängt"
    assert split_homograph(to_be_hung) == ("hängen", "2")


def test_each_part_of_speech_has_its_own_cells_and_citation():
    nouns = rows_of("Frau", SG="Frau", PL="Frauen") + rows_of("Tür", PL="Türen")
    parts = {row.lemma: "verb" for row in VERBS} | dict.fromkeys(["Frau", "Tür", "Uhr"], "noun")

    lexicon = InflectionalLexicon().fit(VERBS + nouns, parts_of_speech=parts)

    assert {cell.tags: cell.form for cell in lexicon.paradigm("Uhr")} == {"SG": "Uhr", "PL": "Uhren"}
    assert {part: found["citation"] for part, found in lexicon.learned_settings().items()} == {
        "noun": "SG",
        "verb": "INF",
    }
    assert lexicon.paradigm("und", pos="conjunction") == []


@pytest.mark.parametrize("citation", [None, "NOM", "NOM;MASC"])
def test_a_noun_is_given_only_the_cells_of_its_own_gender(citation):
    rows = rows_of("nauta", GEN_MASC="nautae")
    for stem in ("serv", "domin", "amic", "lup", "equ"):
        rows += rows_of(f"{stem}us", NOM_MASC=f"{stem}us", ACC_MASC=f"{stem}um", GEN_MASC=f"{stem}i")
        rows += rows_of(f"{stem}a", NOM_FEM=f"{stem}a", ACC_FEM=f"{stem}am")

    lexicon = InflectionalLexicon.from_json(InflectionalLexicon(citation=citation).fit(rows).to_json())

    assert {cell.tags for cell in lexicon.paradigm("nauta")} == {"NOM;MASC", "ACC;MASC", "GEN;MASC"}
    assert {cell.tags: cell.form for cell in lexicon.paradigm("rosa")} == {"NOM;FEM": "rosa", "ACC;FEM": "rosam"}
    assert lexicon.inflect("hortus", "ACC;MASC") == "hortum"


def test_a_dictionarys_own_labels_do_not_hide_gender():
    rows = []
    for stem in ("serv", "domin", "amic", "lup", "equ"):
        rows += rows_of(f"{stem}us", NOM_MASC=f"{stem}us", ACC_MASC=f"{stem}um", genitive=f"{stem}i")
        rows += rows_of(f"{stem}a", NOM_FEM=f"{stem}a", ACC_FEM=f"{stem}am", genitive=f"{stem}ae")

    paradigm = InflectionalLexicon().fit(rows).paradigm("rosa")

    assert {cell.tags: cell.form for cell in paradigm} == {"NOM;FEM": "rosa", "ACC;FEM": "rosam", "genitive": "rosae"}


def test_a_lemma_need_not_be_one_of_its_forms():
    rows = rows_of("deva", NOM="devaḥ", ACC="devam") + rows_of("putra", NOM="putraḥ")

    cells = InflectionalLexicon().fit(rows).paradigm("putra")

    assert {cell.tags: cell.form for cell in cells} == {"NOM": "putraḥ", "ACC": "putram"}


def test_analogy_follows_the_words_that_end_alike_and_says_how_sure_it_is():
    rows = [*VERBS, *rows_of("halten", PST_SG="hielt"), *rows_of("erhalten", PST_SG="erhielt")]

    lexicon = InflectionalLexicon().fit(rows)

    assert lexicon.inflect("behalten", "PST;SG") == "behielt"
    assert lexicon.cell("machen", "PTCP").confidence > lexicon.cell("behalten", "PST;SG").confidence


def test_analogy_carries_a_difference_of_features_to_another_tense():
    rows = [
        row
        for stem in ("kat", "lom", "pir")
        for row in rows_of(stem, PRS_SG=stem, PRS_PL=f"{stem}un", PST_SG=f"a{stem}", FUT_PL=f"ne{stem}un")
    ]
    rows += rows_of("dus", PST_PL="adusun") + rows_of("vel", PST_SG="aval")

    assert InflectionalLexicon().fit(rows).inflect("vel", "PST;PL") == "avalun"


def test_the_letters_that_change_in_stems_are_chosen_as_pattern_letters():
    rows = [
        row
        for k, t, b in (random.Random(seed).sample("bdfhjklmnrstzx", 3) for seed in range(40))
        for row in rows_of(f"{k}a{t}a{b}", P=f"{k}a{t}a{b}", I=f"y{k}{t}i{b}", PASS=f"{k}u{t}i{b}")
    ]

    lexicon = InflectionalLexicon(method="paper").fit(rows)

    assert lexicon.learned_settings()[""] == {"citation": "P", "pattern_letters": "aiu", "root_shape": "letters"}
    assert lexicon.inflect("qatal", "PASS") == "qutil"


def test_tags_may_come_in_any_order_and_unknown_ones_get_the_nearest_cell():
    lexicon = InflectionalLexicon().fit(VERBS)

    assert lexicon.cell("sagen", "SG;PST").origin == "attested"
    assert lexicon.cell("machen", "PST;SG;SBJV") == ParadigmCell("PST;SG;SBJV", "machte", "predicted", confidence=None)


def test_a_hard_zone_reaches_the_part_of_speech_that_has_its_cells():
    rows = VERBS + rows_of("sagen", PST_PL="sagten") + rows_of("singen", PST_SG="sang") + rows_of("Uhr", PL="Uhren")
    parts = {row.lemma: "verb" for row in rows} | {"Uhr": "noun"}
    lexicon = InflectionalLexicon(method="paper", pattern_letters="", knowledge=parse_knowledge("zone SG;PST PL;PST"))

    assert lexicon.fit(rows, parts_of_speech=parts).inflect("singen", "PST;PL").startswith("sang")


def test_counts_teach_as_tokens_do():
    rows = VERBS + rows_of("sagen", PTCP="gesaget") * 3

    assert InflectionalLexicon().fit(Counter(rows)).to_json() == InflectionalLexicon().fit(rows).to_json()


def test_an_empty_lexicon_gives_the_lemma_back():
    lexicon = InflectionalLexicon().fit([])

    assert (lexicon.inflect("sagen", "PST"), lexicon.paradigm("sagen"), lexicon.classes()) == ("sagen", [], [])


def test_a_lexicon_of_another_release_is_refused():
    with pytest.raises(InputError, match="another release"):
        InflectionalLexicon.from_json({"format": 0})


TEXT = st.text("ab□+ܐ\u0301", max_size=6)


@given(
    st.lists(st.builds(Inflection, TEXT, TEXT, st.sampled_from(["A", "B", "A;C", "C;A", ";", ""]))),
    st.sampled_from(METHODS),
)
def test_any_rows_give_a_lexicon_that_survives_saving(rows, method):
    lexicon = InflectionalLexicon(method=method).fit(rows)

    restored = InflectionalLexicon.from_json(json.loads(json.dumps(lexicon.to_json())))

    assert [(each, each.cells) for each in restored.classes()] == [(each, each.cells) for each in lexicon.classes()]
    for lemma in ["abab", *(row.lemma for row in rows)]:
        assert restored.paradigm(lemma) == lexicon.paradigm(lemma)
    for lemma, form, tags in filter(all, rows):
        cell = restored.cell(lemma, tags)
        assert form in (cell.form, *cell.variants)
