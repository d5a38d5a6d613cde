"""ELAN, recognised pages and Tanzil, and translations wherever a file has them. The samples are model-written."""

import pytest

from formats.records import LinkRecord
from models_engine.common.errors import InputError
from tests.formats.corpora import samples

CONVERSATION = samples.eaf(
    ['TIER_ID="ft@A" PARENT_REF="ref@A" LANG_REF="en"', ("f1", "The king comes.", "a1")],
    ['TIER_ID="ref@A" PARTICIPANT="A"', ("a2", "talk.3", 5, 6), ("a1", "talk.1", 0, 2)],
    ['TIER_ID="tx@A" PARENT_REF="ref@A"', ("t1", "rex uenit.", "a1"), ("t2", "[She points at him.]", "a2")],
    ['TIER_ID="wd@A" PARENT_REF="tx@A" LINGUISTIC_TYPE_REF="cut"', ("w1", "rex", "t1"), ("w2", "uenit.", "t1")],
    ['TIER_ID="lemma@A" PARENT_REF="wd@A"', ("l2", "uenio", "w2")],
    ['TIER_ID="ge@A" PARENT_REF="wd@A"', ("g1", "king", "w1")],
    ['TIER_ID="B" PARTICIPANT="B"', ("b1", "quis ((laughs)) est", 3, 4)],
    ['TIER_ID="translation-de" PARTICIPANT="B"', ("d1", "Wer ist es?", 3, 4)],
)


def test_elan_speakers_take_turns_with_their_translations(files):
    _, *sentences = files.corpus(CONVERSATION)
    assert [(each.reference, [t.form for t in each.tokens if t.is_word], each.translations) for each in sentences] == [
        ("talk.1", ["rex", "uenit"], {"en": "The king comes."}),
        ("0:03 B", ["quis", "est"], {"de": "Wer ist es?"}),
        ("talk.3", [], {}),
    ]
    assert [token.links for token in sentences[0].tokens] == [[], [LinkRecord("uenio")], []]


def test_an_elan_tier_can_be_chosen(files):
    assert files.sentences(CONVERSATION, columns={"ft": "text", "wd": ""}) == [("talk.1", "The king comes .")]
    with pytest.raises(InputError, match="There is no tier “x”"):
        files.corpus(CONVERSATION, columns={"x": "text"})


def alto(name, *blocks):
    tags = '<Tags><OtherTag ID="n" LABEL="NumberingZone"/><OtherTag ID="d" LABEL="DropCapitalZone"/></Tags>'
    body = "".join(
        f'<TextBlock TAGREFS="{tag}">{"".join(f"<TextLine>{line}</TextLine>" for line in lines)}</TextBlock>'
        for tag, *lines in blocks
    )
    return f"<alto><Description><fileName>{name}.jpg</fileName></Description>{tags}<Page>{body}</Page></alto>"


def test_pages_in_one_folder_are_one_text_with_words_joined_across_them(files):
    line = '<String CONTENT="{}"/>'.format
    first = alto("9v", ["n", line("ix")], ["d", line("R")], ["", line("ex agri") + "<HYP/>", line("cola ⁊ re¬")])
    pages = files.zipped({"f10.xml": alto("10r", ["", line("gina cenat")]), "f9.xml": first})
    assert files.sentences(pages) == [("9v.1", "Rex agricola"), ("9v.2", "⁊ regina"), ("10r.1", "cenat")]
    assert "“ix” stands beside the text" in files.reading.skipped[0].message
    assert all(token.is_word for token in files.tokens(files.corpus(pages)))


def test_page_xml_is_read_in_its_reading_order(files):
    line = (
        '<TextLine custom="readingOrder {{index:{};}}"><TextEquiv><Unicode>{}</Unicode></TextEquiv></TextLine>'.format
    )
    order = '<RegionRefIndexed index="1" regionRef="a"/><RegionRefIndexed index="0" regionRef="b"/>'
    text = (
        f'<PcGts><Page imageFilename="p1.png"><ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder>'
        f'<TextRegion id="a">{line(0, "nit. Abit.")}</TextRegion>'
        f'<TextRegion type="catch-word">{line(0, "et")}</TextRegion>'
        f'<TextRegion id="b">{line(1, "bonus ue-")}{line(0, "Rex")}</TextRegion></Page></PcGts>'
    )
    assert files.sentences(text) == [("p1.1", "Rex bonus uenit ."), ("p1.3", "Abit .")]


def test_tanzil_keeps_its_notice_out_of_the_text_and_in_the_exports(files):
    text = "2|1|قال له ۚ وذهب\n2|2|ثم عاد\n\n# Keep this notice.\n"
    assert files.sentences(text) == [("2:1", "قال له ۚ وذهب"), ("2:2", "ثم عاد")]
    for to in ("conllu", "tei"):
        written = files.written(files.corpus(text), to)
        assert "Keep this notice." in written
        assert files.sentences(written) == files.sentences(text)
    assert files.sentences('"2";"1";"قال; له";\n;;\n2;2;ثم عاد') == [("2:1", "قال ; له"), ("2:2", "ثم عاد")]
    with pytest.raises(InputError, match="line 3: The line is not a verse"):
        files.corpus(text.replace("\n\n", "\nثم\n"))
    assert files.sentences('<quran><sura index="2"><aya index="1" text="قال"/></sura></quran>') == [("2:1", "قال")]


def test_translations_in_conllu(files):
    text = "# text = rex\n# text_en = a king\n# text_raw = REX\n1\trex" + "\t_" * 8 + "\n\n"
    records = files.corpus(text)
    assert (records[1].translations, files.written(records, "conllu")) == ({"en": "a king"}, text)
    records[1].translations = {"en": "the king", "": "le roi"}
    assert files.corpus(files.written(records, "conllu"))[1].translations == records[1].translations
