"""Corpora that come linked. The samples are model-written and model-labelled."""

import pytest

from formats.corpora.linked import codes, hebrew, strongs
from formats.records import DocumentRecord, LinkRecord
from models_engine.common.errors import InputError
from tests.formats.corpora.test_tei_texts import tei

HIS_HORSE = [
    LinkRecord("וְ", "Hc", pos="CCONJ", stem="וְ"),
    LinkRecord("", "H5483", pos="NOUN", tags="Gender=Masc|Number=Sing|State=Cstr", stem="סוּס"),
    LinkRecord("־וֹ", "HSp3ms", pos="PRON", tags="Gender=Masc|Number=Sing|Person=3|PronType=Prs", stem="וֹ"),
]


def titles(records):
    return [record.title for record in records if isinstance(record, DocumentRecord)]


def running(files, records):
    return "".join(token.form + token.after for token in files.tokens(records))


@pytest.mark.parametrize(
    ("analysis", "expected"),
    [
        (codes.ccat("V-", "3XPS-P--"), "VERB Mood=Sub|Number=Plur|Person=3|Tense=Perf|Voice=Pass"),
        (codes.ccat("A-", "----GSFC"), "ADJ Case=Gen|Degree=Cmp|Gender=Fem|Number=Sing"),
        (codes.robinson("V-2ADM-2S"), "VERB Mood=Imp|Number=Sing|Person=2|Tense=Aor|Voice=Mid"),
        (codes.robinson("V-PAP-DPN"), "VERB Case=Dat|Gender=Neut|Number=Plur|Tense=Pres|VerbForm=Part|Voice=Act"),
        (codes.robinson("S-1PASF"), "PRON Case=Acc|Gender=Fem|Number=Sing|Person=1|Poss=Yes|PronType=Prs"),
        (codes.robinson("N-PRI"), "PROPN "),
        (codes.cntr("V,IEA1..S"), "VERB Mood=Ind|Number=Sing|Person=1|Tense=Perf|Voice=Act"),
        (codes.cntr("RP,,,2D,P,"), "PRON Case=Dat|Number=Plur|Person=2|PronType=Prs"),
        (codes.perseus("v-srppfb-"), "VERB Case=Abl|Gender=Fem|Number=Sing|Tense=Perf|VerbForm=Part|Voice=Pass"),
        (hebrew.analysis("Vhw3fs"), "VERB Gender=Fem|Number=Sing|Person=3|Tense=Wayyiqtol|VerbStem=Hiphil"),
        (
            hebrew.analysis("Vqrmpa", True),
            "VERB Gender=Masc|Number=Plur|State=Abs|VerbForm=Part|VerbStem=Peal|Voice=Act",
        ),
        (hebrew.analysis("Pdxfs"), "PRON Gender=Fem|Number=Sing|PronType=Dem"),
    ],
)
def test_codes_become_features(analysis, expected):
    assert " ".join(analysis) == expected


def test_strongs_numbers_in_every_spelling():
    written = ["H0430", "430 a", "1035+", "H04300", "G39720", "G39725", "H9003", "b"]
    assert [strongs.entry_id(number, "H") for number in written] == [
        "H430",
        "H430",
        "H1035",
        "H430",
        "G3972",
        "",
        "",
        "",
    ]


def test_osis_hebrew_has_a_link_for_each_part(files):
    verse = (
        '<w lemma="c/5483 b" morph="HC/Ncmsc/Sp3ms">וְ/סוּס/וֹ</w><seg type="x-maqqef">־</seg>'
        '<w lemma="4430" morph="ANcmsd/Td">מַלְכ/ָא</w><note><rdg type="x-qere"><w lemma="1">אָב</w></rdg></note>'
        '<seg type="x-sof-pasuq">׃</seg> <seg type="x-pe">פ</seg>'
    )
    records = files.corpus(
        f'<osis><div type="book" osisID="1Sam"><verse osisID="1Sam.2.3">{verse}</verse></div></osis>'
    )
    horse, _, king, _, mark = files.tokens(records)
    assert (titles(records), records[1].reference, running(files, records)) == (
        ["1 Samuel"],
        "2:3",
        "וְסוּסוֹ־מַלְכָא׃ פ\n",
    )
    assert (horse.links, mark.is_word) == (HIS_HORSE, False)
    assert [(link.entry, link.suffix) for link in king.links] == [("H4430", "ָא")]
    assert "qere" in files.reading.warnings[0].message
    assert files.tokens(files.corpus(files.written(records, "conllu")))[0].links == HIS_HORSE


def test_osis_with_milestones_headings_and_a_translation(files):
    text = (
        '<osis><title>De equo</title><p><verse sID="a" osisID="John.1.1"/>'
        '<w lemma="strong:G3588 strong:G2462" morph="robinson:T-NSM robinson:N-NSM">ὁ ἵππος</w></p><p><hi>τ</hi>ρέχει'
        '<verse eID="a"/><verse sID="b" osisID="Acts.1.1"/><w lemma="strong:G2462">horse</w><verse eID="b"/></p></osis>'
    )
    assert files.sentences(text) == [("", "De equo"), ("1:1", "ὁ ἵππος τρέχει"), ("1:1", "horse")]
    tokens = files.tokens(files.corpus(text))
    assert [link.entry for token in tokens for link in token.links] == ["G3588", "G2462"]
    assert "name what they translate" in files.reading.warnings[0].message


def test_usfm(files):
    text = (
        "\\id JHN a remark\n\\h Ioannes\n\\ip An introduction.\n\\c 2\n\\s1 De \\nd equo\\nd*\\f + nota\\f*\n\\p\n"
        '\\v 1-2 “\\w ἵππος|lemma="ἵππος" x-strong="G24620" x-morph="Gr,N,....NMS"\\w*,\n'
        '\\q1 \\zaln-s |x-strong="G1"\\*\\add \\+w τρέχει|τρέχω\\+w*\\add*\\zaln-e\\* '
        "\\va 9\\va*νῦν\\x - Io 1\\x*.” \\v 3 "
        '\\w וְ\u2060סוּס\u2060וֹ|strong="c:H5483b" x-morph="He,C:Ncmsc:Sp3ms"\\w*\n\\id ACT\n\\c 1\n\\v 1 rex'
    )
    expected = [("", "De equo"), ("2:1-2", "“ ἵππος , τρέχει νῦν . ”"), ("2:3", "וְסוּסוֹ"), ("1:1", "rex")]
    assert files.sentences(text) == expected
    records = files.corpus(text)
    assert titles(records) == ["John", "Acts"]
    assert [token.links for token in files.tokens(records) if token.links] == [
        [LinkRecord("ἵππος", "G2462", pos="NOUN", tags="Case=Nom|Gender=Masc|Number=Sing")],
        [LinkRecord("τρέχω")],
        HIS_HORSE,
    ]


def test_a_usfm_note_that_is_never_closed_takes_no_later_verse(files):
    assert files.sentences("\\c 1\n\\v 1 rex\\f + nota\n\\v 2 lex") == [("1:1", "rex"), ("1:2", "lex")]
    assert [notice.line for notice in files.reading.warnings] == [3]


def test_morphgnt(files):
    rows = "040101 N- ----NSM- ⸀ἵππος, ἵππος ἵππος ἵππος\n040101 P- -------- ἐπ’ ἐπ’ ἐπί ἐπί\n"
    records = files.corpus(rows + "050101 D- -------- νῦν. νῦν νῦν νῦν\n")
    assert (titles(records), running(files, records)) == (["John", "Acts"], "⸀ἵππος, ἐπ’\nνῦν.\n")
    assert files.tokens(records)[3].links == [LinkRecord("ἐπί", pos="ADP")]
    with pytest.raises(InputError, match="line 3: The line is not a row of MorphGNT"):
        files.corpus(rows + "040102 N-\n")


def test_macula_is_put_in_reading_order(files):
    word = '<w xml:id="o{}" ref="GEN 2:1!{}" morph="{}" lemma="{}" strongnumberx="{}" after="{}">{}</w>'.format
    tree = word(13, 1, "Sp3ms", "הוּא", "2050c", "׃", "וֹ") + word(12, 1, "Ncmsc", "", "5483", "", "סוּס")
    tree += word(11, 1, "C", "וְ", "2050b", "", "וְ")
    records = files.corpus(f'<chapter id="GEN 2"><sentence><p>וְסוּסוֹ</p><wg>{tree}</wg></sentence></chapter>')
    assert (titles(records), running(files, records)) == (["Genesis 2"], "וְסוּסוֹ׃\n")
    assert files.tokens(records)[0].links == [LinkRecord("וְ", pos="CCONJ", stem="וְ"), *HIS_HORSE[1:]]


def test_macula_as_a_table(files):
    rows = "xml:id\tref\ttext\tafter\tlemma\tstrong\tmorph\nn1\tJHN 1:1!1\tἐπ\t’\tἐπί\t1909\tPREP\n"
    records = files.corpus(rows + "n2\tJHN 1:1!2\tἐμέ\t.\tἐγώ\t1473\tP-1AS\n")
    assert running(files, records) == "ἐπ’ ἐμέ.\n"
    assert files.tokens(records)[0].links == [LinkRecord("ἐπί", "G1909", pos="ADP")]


def test_proiel_follows_its_own_order_of_fields(files):
    tokens = (
        '<token form="rex" citation-part="2.1" lemma="rex#2" part-of-speech="Nb" morphology="ns" '
        'presentation-before="("/>'
        '<token form="que" lemma="que" part-of-speech="C-" presentation-after="). "/><token empty-token-sort="V"/>'
    )
    records = files.corpus(
        '<proiel><annotation><morphology><field tag="case"/><field tag="number"/></morphology></annotation>'
        f'<source id="f"><title>Fabula</title><div><title>II</title>'
        f"<sentence>{tokens}</sentence></div></source></proiel>"
    )
    assert (titles(records), records[1].reference, running(files, records)) == (["Fabula"], "2.1", "(rexque).\n")
    assert files.tokens(records)[1].links == [LinkRecord("rex", homograph=2, pos="NOUN", tags="Case=Nom|Number=Sing")]


def test_perseus(files):
    words = (
        '<word form="rex" lemma="rex1" postag="n-s---mn-"/><word form="-que" lemma="que" postag="c--------"/>'
        '<word form="est" lemma="sum" artificial="elliptic"/><word form="abit" lemma="" postag=""/>'
        '<word form="." lemma="punc1"/>'
    )
    records = files.corpus(
        f'<treebank><sentence id="1" document_id="urn:cts:a:b" subdoc="3">{words}</sentence></treebank>'
    )
    assert (records[0].source, records[1].reference) == ({"urn": "urn:cts:a:b"}, "3")
    assert running(files, records) == "rexque abit. "
    assert [(link.lemma, link.homograph) for token in files.tokens(records) for link in token.links] == [
        ("rex", 1),
        ("que", None),
    ]


def test_coptic_scriptorium(files):
    group = '<phr>\n<w lemma="ⲡ" type="ART">\nⲡ\n</w>\n<w lemma="ⲣⲱⲙⲉ" type="N">\nⲣⲱ\n<lb/>\nⲙⲉ\n</w>\n</phr>\n'
    records = files.corpus(tei(f'<s style="the man, the man">\n{group * 2}</s>'))
    assert (running(files, records).strip(), records[1].translations) == ("ⲡⲣⲱⲙⲉ ⲡⲣⲱⲙⲉ", {"en": "the man, the man"})
    assert files.tokens(records)[1].links == [LinkRecord("ⲣⲱⲙⲉ", pos="N")]
    latin = files.corpus(tei('<s style="color: red"><phr><w>rex</w> <w>bonus</w></phr></s>'))
    assert (running(files, latin).strip(), latin[1].translations) == ("rex bonus", {})
