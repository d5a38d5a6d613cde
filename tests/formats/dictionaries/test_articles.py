"""What each reader makes of an article."""

import pytest

import formats
from formats import transliteration
from formats.dictionaries import meanings, senses
from formats.dictionaries.article import spans, text_of
from formats.records import FormRecord
from models_engine.common.errors import InputError
from tests.support import dictionaries as samples


def marked(entry, kind):
    return [text_of(node["content"]) for node in spans(entry.article) if node["kind"] == kind]


def outline(siblings):
    return [(sense.label, sense.gloss, *outline(sense.senses)) for sense in siblings]


def test_italics_are_the_glosses_of_a_lexicon_that_marks_no_others(files):
    rex, _, rix = files.dictionary(samples.LATIN)
    assert outline(rex.senses) == [("I", "a ruler or king", ("B", "a patron")), ("II", "the queen")]
    assert text_of(rex.article).startswith("rēx, rēgis, m. rego, an old word, I a ruler")
    assert (marked(rex, "reference"), rex.pos, rex.tags) == (["βασιλεύς", "regina"], "noun", "Gender=Masc")
    assert (rex.about.title, rex.about.credit, rex.about.licence) == ("A Small Latin Lexicon", "A model", "CC0")
    assert (rix.senses[0].gloss, meanings.pointer_of(rex.article)) == ("→ rex", None)


def test_an_article_is_no_variant_and_a_note_on_synonyms_no_gloss(files):
    logos, _, eipon = files.dictionary(samples.GREEK)
    assert (logos.forms, logos.tags, senses.summary(logos.senses)) == ([], "Gender=Masc", "a word; an account")
    assert (marked(logos, "reference"), text_of(logos.article).count("a word")) == (["λέγω", "ῥῆμα"], 1)
    assert meanings.word_of(meanings.pointer_of(eipon.article)) == "λέγω"


def test_a_cross_reference_leaves_beta_code(files):
    text = '<TEI.2><entryFree key="ca/mma"><orth lang="greek">ca/mma</orth> <xr>= <ref lang="greek">ca/sma</ref></xr>'
    (entry,) = files.dictionary(f"{text}</entryFree></TEI.2>", transliteration="betacode")
    assert (text_of(entry.article), entry.senses[0].gloss) == ("ξάμμα = ξάσμα", "→ ξάσμα")
    files.dictionary(f"{text}</entryFree></TEI.2>")
    assert "--transliteration betacode" in files.reading.warnings[0].message


def test_lane_has_his_own_letters_roots_and_divisions(files):
    (entry,) = files.dictionary(samples.ARABIC, transliteration="buckwalter")
    assert (entry.headword, entry.root, entry.forms, marked(entry, "word")) == ("أَكَلَ", "أكل", [], ["آكِلٌ"])
    assert outline(entry.senses) == [("A1", "He ate", ("2", "It wore away")), ("A2", "It itched")]


def test_bdb(files):
    root, king, pointer = files.dictionary(samples.BDB)
    assert (root.homograph, king.headword, king.root, king.pos, pointer.root) == (2, "מֶלֶךְ", "מלך", "noun", "")
    assert (outline(king.senses), meanings.pointer_of(pointer.article)["target"]) == (
        [("", "king", ("1", ""))],
        "m.a.b",
    )
    assert "Left out of 2 articles: the digitisers’ record" in files.reading.warnings[0].message


def test_strongs_entries_have_the_ids_of_tagged_bibles(files):
    entries = files.dictionary(samples.STRONGS_HEBREW) + files.dictionary(samples.STRONGS_GREEK)[:1]
    glossed = [(entry.id, entry.senses[0].gloss, marked(entry, "reference")) for entry in entries]
    assert glossed == [("H4428", "king", ["H4427"]), ("H4430", "king, ruler", []), ("G3056", "a saying", ["G3004"])]


def test_cologne(files):
    dark, night, pointer = files.dictionary(samples.COLOGNE)
    assert (dark.headword, dark.homograph, dark.pos) == ("kṛṣṇa", 1, "adjective")
    assert outline(dark.senses) == [("", "dark, black"), ("", "wicked")]
    assert (outline(night.senses), night.tags) == ([("1", "night"), ("2", "darkness & gloom")], "Gender=Fem")
    assert (marked(night, "etymology"), pointer.senses[0].gloss) == (["[√ram.]"], "→ rātri")
    assert [e.headword for e in files.dictionary(samples.COLOGNE, transliteration="devanagari")] == [
        "कृष्ण",
        "रात्रि",
        "रात्री",
    ]
    with pytest.raises(InputError, match="line 2: The record has no <LEND>"):
        files.dictionary(samples.COLOGNE.replace("<LEND>\n", "", 1))


def test_an_english_sanskrit_dictionary_keeps_its_headwords(files):
    (entry,) = files.dictionary("<L>1<pc>1<k1>fox<k2>fox\n{@Fox,@}¦ {#SfgAlaH#}\n<LEND>\n")
    assert (entry.headword, marked(entry, "word")) == ("fox", ["śṛgālaḥ"])


def test_slp1():
    assert transliteration.slp1_to_iast("a/MSa BOma") == "áṃśa bhauma"
    assert transliteration.slp1_to_devanagari("a/MSa vAk Eka") == "अंश वाक् ऐक"


def test_ontolex_entries_and_a_lemma_bank(files):
    rex, via = files.dictionary(samples.ONTOLEX)
    assert (rex.id, rex.forms, rex.senses[0].gloss) == ("rex", [FormRecord("regis", "genitive")], "king")
    assert marked(rex, "field") == ["König", "of a people"]
    assert (via.id, via.headword, via.pos, via.tags) == ("http://example.org/lemma/7", "uia", "noun", "Gender=Fem")
    assert b"canonicalForm <http://example.org/lemma/7>" in files.written_dictionary([via], "turtle")
    with pytest.raises(InputError, match="line 4: The Turtle is not valid"):
        files.dictionary(samples.ONTOLEX.replace("skos:definition", "nothing:definition"))


def test_cldf_goes_by_its_metadata(files):
    rex, regulus = files.dictionary(files.zipped(samples.CLDF))
    assert ([form.form for form in rex.forms], rex.senses[0].examples) == (["rix", "reks"], ["rex uenit"])
    assert (marked(rex, "translation"), rex.about.licence) == (["the king comes"], "CC0")
    assert (regulus.parent, regulus.senses[0].gloss, marked(regulus, "reference")) == ("a", "a little rex", ["rex"] * 2)
    with pytest.raises(InputError, match="only describes a CLDF data set"):
        files.dictionary(samples.CLDF["cldf/Dictionary-metadata.json"])


def test_a_cldf_word_list(files):
    tables = {
        "forms.csv": "ID,Language_ID,Parameter_ID,Form\n1,la,p,rex\n2,de,p,König\n",
        "parameters.csv": "ID,Name\np,king\n",
    }
    (entry,) = files.dictionary(files.zipped(tables), language="la")
    assert (entry.headword, entry.senses[0].gloss) == ("rex", "king")


@pytest.mark.parametrize("text", ["if (a) {\nb = 2\n}\n", "12\n13.5\n14\n", "@prefix a: <b> .\n@prefix c: <d> .\n"])
def test_what_is_no_list_of_lemmas_is_refused(files, text):
    with pytest.raises(InputError, match="This seems to be"):
        files.dictionary(text)


def test_sedra_is_pointed_and_has_its_etymologies(files):
    package = files.zipped(
        {
            "ROOTS.TXT": '0:1,"NMS","nms",0\n',
            "LEXEMES.TXT": '1:1,0:1,"NMOSA",0,16\n',
            "WORDS.TXT": '2:1,1:1,"BNMOSA","B\'NoMuOSoA",512,128\n2:2,1:1,"NMOSA","NoMuOSoA",65536,192\n',
            "ENGLISH.TXT": '3:1,1:1,"law","","","",0,0\n',
            "ETIMOLGY.TXT": '4:1,1:1,"no\\256mow",5\n',
            "BFBS.TXT": "0:1,520100101,33554433,0\n",
        }
    )
    (entry,) = files.dictionary(package)
    assert (entry.headword, entry.tags, marked(entry, "etymology")) == ("ܢܳܡܽܘܣܳܐ", "Gender=Masc", ["from Greek νόμος"])
    bare, pointed = (files.tokens(files.corpus(package, format=name))[0] for name in ("sedra", "sedra-pointed"))
    assert (bare.form, pointed.links[0].prefix, pointed.links[0].stem) == ("ܒܢܡܘܣܐ", "ܒ݁", entry.headword)
    assert "sedra-pointed" in formats.CORPUS_READERS
