"""Plain text, Word, tables of words, FLEx, SEDRA and zips of them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from formats.corpora.words import Tokeniser
from formats.reading import ReadOptions
from formats.records import DocumentRecord, LinkRecord
from models_engine.common.errors import InputError


@pytest.mark.parametrize(
    ("text", "signs", "cut"),
    [
        ("ܟܬܒ̈ܐ ܗ̣ܘ.", "", "ܟܬܒ̈ܐ ܗ̣ܘ ."),
        ("כָּל־הָעָם", "", "כָּל ־ הָעָם"),
        ("כָּל־הָעָם", "־", "כָּל־הָעָם"),
        ("l’eau at-steigan", "", "l’ eau at - steigan"),
        ("l’eau at-steigan - 'a", "'-", "l’eau at-steigan - 'a"),
        ("⸀λόγος⸃ δ’ ἦν...", "", "⸀ λόγος ⸃ δ’ ἦν ..."),
        ("\u200fرأى\u200e می\u200cرود", "", "رأى می\u200cرود"),
    ],
)
def test_words_are_cut_whole(files, text, signs, cut):
    assert files.sentences(text, word_signs=signs) == [("", cut)]


@given(st.text("aܐ\u0308.,' -1\u05be"))
def test_cutting_loses_nothing_and_leaves_no_mark_without_its_letter(text):
    spans = list(Tokeniser(ReadOptions()).spans(text))
    assert "".join(text[start:end] for start, end, _ in spans) == text.replace(" ", "")
    assert not any(text[start] == "\u0308" and text[:start][-1:].strip() for start, _, _ in spans)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Chapter 2\n\n1 rex\nuenit\n2 abit\n", [("", "Chapter 2"), ("2:1", "rex uenit"), ("2:2", "abit")]),
        (
            "Ruth 1\n1 rex 2 abit 40 dies\n3 redit\n",
            [("", "Ruth 1"), ("Ruth 1:1", "rex"), ("Ruth 1:2", "abit 40 dies"), ("Ruth 1:3", "redit")],
        ),
        ("TITULUS\n1 Cor 1:1\trex\n1 Cor 1:2\tabit\n", [("", "TITULUS"), ("1 Cor 1:1", "rex"), ("1 Cor 1:2", "abit")]),
        ("1204 urbs capta est.\nrex abit.\n", [("", "1204 urbs capta est ."), ("", "rex abit .")]),
        ('M. Tullius uenit. "Salue!" Dixit.', [("", "M . Tullius uenit ."), ("", '" Salue ! "'), ("", "Dixit .")]),
        ("######OpenITI#\n#META# a :: b\n### | 4 -\n# قال PageV01P002\n~~له ms20\n", [("4", "قال له")]),
    ],
)
def test_sentences_and_references(files, text, expected):
    assert files.sentences(text) == expected


def test_wrapped_prose_is_one_sentence(files):
    line = "agricola agrum arat et filius eius boues ad flumen ducit dum sol\n"
    assert len(files.sentences(line * 4 + "occidit.\n")) == 1


def test_punctuation_and_figures_wait_for_no_link(files):
    assert [token.is_word for token in files.tokens(files.corpus("rex, 12 ܐ2"))] == [True, False, False, True]


def word_document(files, body):
    document = f'<w:document xmlns:w="urn:w"><w:body>{body}</w:body></w:document>'
    return files.zipped({"[Content_Types].xml": "<Types/>", "word/document.xml": document})


def test_word_runs_changes_and_raised_verse_numbers(files):
    raised = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>{}</w:t></w:r>'.format
    body = (
        f"<w:p>{raised(1)}<w:r><w:t>agri</w:t></w:r><w:ins><w:r><w:t>cola</w:t></w:r></w:ins>"
        "<w:del><w:r><w:delText>x</w:delText></w:r></w:del><w:r><w:instrText>PAGE</w:instrText></w:r>"
        f"{raised(2)}<w:r><w:t>arat</w:t></w:r></w:p>"
    )
    assert files.sentences(word_document(files, body)) == [("1", "agricola"), ("2", "arat")]
    assert files.reading.format == "docx"


PYRRHA = "form\tlemma\tPOS\tmorph\tnote\nau\ta3+le\tPRE.DETdef\tMORPH=empty\tsic\n"
PYRRHA += '"\t"\tPONfbl\t\t\n\nroi\troi2\tNOMcom\tNOMB.=s\t\n'


def test_pyrrha_comes_back_with_its_own_columns(files):
    records = files.corpus(PYRRHA)
    au, quote, roi = files.tokens(records)
    assert (au.links, quote.is_word) == ([LinkRecord("a3+le", pos="PRE.DETdef")], False)
    assert files.written(records, "pyrrha") == PYRRHA
    roi.links = [LinkRecord("roi", homograph=1)]
    assert files.written(records, "pyrrha") == PYRRHA.replace("roi2", "roi1")


def test_a_table_of_words_by_other_names(files):
    (token,) = files.tokens(files.corpus("Tokens;Lemmas\nrois;roi\n"))
    assert token.links == [LinkRecord("roi")]
    (token,) = files.tokens(files.corpus("mot,vedette\nrois,roi\n", columns={"mot": "form", "vedette": "lemma"}))
    assert token.links == [LinkRecord("roi")]


def test_vertical_text_stays_text(files):
    records = files.corpus("form\tlemma\n<s>\ta&b\n", name='"a"')
    expected = '<text id="t1" title="&quot;a&quot;">\n<s>\n&lt;s&gt;\ta&amp;b\t_\t_\t_\n</s>\n</text>\n'
    assert files.written(records, "vertical") == expected


def test_flex_gives_a_link_for_each_morpheme(files):
    item = '<item type="{}" lang="la">{}</item>'.format
    morphs = (
        f'<morph type="root">{item("txt", "reg")}{item("cf", "rex")}{item("hn", "2")}{item("msa", "n")}</morph>'
        f'<morph type="suffix">{item("txt", "-is")}{item("cf", "-is")}</morph>'
    )
    words = f"<word>{item('txt', 'regis')}<morphemes>{morphs}</morphemes></word><word>{item('punct', '.')}</word>"
    phrases = f"<phrases><phrase>{item('segnum', '1.1')}<words>{words}</words></phrase></phrases>"
    paragraphs = f"<paragraphs><paragraph>{phrases}</paragraph></paragraphs>"
    text = f"<interlinear-text>{item('title', 'Rex')}{paragraphs}</interlinear-text>"
    document, sentence, *second = files.corpus(f"<document>{text}{text}</document>")
    assert (document.title, sentence.reference, len(second)) == ("Rex", "1.1", 2)
    assert sentence.tokens[0].links == [
        LinkRecord("rex", homograph=2, pos="n", stem="reg", suffix="is"),
        LinkRecord("-is"),
    ]
    assert [(token.after, token.is_word) for token in sentence.tokens] == [("", True), (" ", False)]


SEDRA = {
    "ROOTS.TXT": '0:7,"MLC","mlk |0",0\n',
    "LEXEMES.TXT": '1:1,0:7,"MLCA",0,16\n1:2,NULL,"MLCA",0,0\n',
    "WORDS.TXT": f'2:5,1:1,"DMLCA","D\'MaLC\'oA",{2 << 9 | 2 << 15 | 1 << 19},0\n2:6,1:2,"MLC","MLaC",0,0\n',
    "ENGLISH.TXT": '3:1,1:1,"king","","","",0,0\n3:2,1:1,"ruler","a","","",0,0\n3:3,NULL,"lost","","","",0,0\n',
    "BFBS.TXT": f"0:1,530100202,{0x2000005},0\n0:2,530100201,{0x2000006},0\n0:3,520301101,{0x2000005},0\n",
}


def test_sedra_lexicon(files):
    king, other = files.dictionary(files.zipped(SEDRA))
    assert (king.id, king.headword, king.homograph, king.pos, king.root) == ("1", "ܡܠܟܐ", 1, "noun", "ܡܠܟ")
    assert (king.senses[0].gloss, other.homograph, other.pos) == ("king; a ruler", 2, "verb")
    assert [notice.line for notice in files.reading.skipped] == [3]


def test_sedra_text_is_put_in_reading_order(files):
    matthew, first, mark, second = files.corpus(
        files.zipped({f"data/{name.lower()}": text for name, text in SEDRA.items()})
    )
    assert (matthew.title, first.reference, mark.title, second.reference) == ("Matthew", "3:11", "Mark", "1:2")
    assert [token.form for token in second.tokens] == ["ܡܠܟ", "ܕܡܠܟܐ"]
    assert first.tokens[0].links == [LinkRecord("ܡܠܟܐ", "1", "", 1, "noun", "Gender=M|Number=S", "ܕ", "ܡܠܟܐ")]


@pytest.mark.parametrize(("form", "code", "cut"), [("OLH", 11, ("ܘ", "ܠܗ")), ("LH", 1, ("", "")), ("LH", 63, ("", ""))])
def test_sedra_keeps_a_preposition_as_its_own_stem_and_trusts_no_code_that_does_not_fit(files, form, code, cut):
    words = {"WORDS.TXT": f'2:5,1:1,"{form}","",{code << 9},0\n', "BFBS.TXT": f"0:1,520301101,{0x2000005},0\n"}
    _, verse = files.corpus(files.zipped(SEDRA | words | {"LEXEMES.TXT": '1:1,0:7,"L",0,36\n'}))
    [link] = verse.tokens[0].links
    assert (link.prefix, link.stem) == cut


def test_sedra_names_a_missing_file_and_a_broken_line(files):
    with pytest.raises(InputError, match=r"BFBS\.TXT is missing"):
        files.corpus(files.zipped({name: text for name, text in SEDRA.items() if name != "BFBS.TXT"}))
    with pytest.raises(InputError, match=r"BFBS\.TXT, line 4: The line is not a record"):
        files.corpus(files.zipped(SEDRA | {"BFBS.TXT": SEDRA["BFBS.TXT"] + "0:4,x\n"}))


def test_a_zip_of_many(files):
    members = {
        "b10.txt": "rex",
        "b2.docx": word_document(files, "<w:p><w:r><w:t>lex</w:t></w:r></w:p>"),
        "scan.png": b"\x89PNG\r\n",
        "__MACOSX/._b2.txt": "x",
        "README.md": "About these",
    }
    records = files.corpus(files.zipped(members), "all.zip")
    assert [record.title for record in records if isinstance(record, DocumentRecord)] == ["b2.docx", "b10.txt"]
    assert [notice.file for notice in files.reading.skipped] == ["all.zip/README.md", "all.zip/scan.png"]
    assert files.reading.fraction == 1


def test_a_broken_text_in_a_zip_stops_the_reading(files):
    with pytest.raises(InputError, match=r"sample/b\.xml, line 1: The XML is not well formed"):
        files.corpus(files.zipped({"a.txt": "rex", "b.xml": "<TEI><p></TEI>"}))
