import pytest
from lxml import etree

from formats.input import inputs
from formats.records import DocumentRecord, LinkRecord, SentenceRecord


def tei(body, title="Fabula"):
    header = f"<teiHeader><fileDesc><titleStmt><title>{title}</title></titleStmt></fileDesc></teiHeader>"
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0">{header}\n<text><body>{body}</body></text></TEI>'


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("<p>rex<note>a note</note> uenit</p>", "rex uenit"),
        ("<p><app>\n<lem>rex</lem> <rdg>lex</rdg></app> uenit</p>", "rex uenit"),
        ("<p>re<choice> <sic>c</sic> <corr>g</corr> </choice>is</p>", "recis"),
        ('<p>re-\n <lb break="no"/> gis<lb/>ager</p>', "regis ager"),
        ("<p><expan><abbr>imp<am>.</am></abbr><ex>erator</ex></expan></p>", "imperator"),
        ("<sp><speaker>Rex</speaker><l>sal<del>l</del>ue<gap/>te</l></sp>", "salue te"),
        ('<div type="edition"><ab>rex</ab></div><div type="translation"><p>king</p></div>', "rex"),
        ('<div type="translation"><p>king</p></div>', "king"),
        ("<p>&dagger;c&aelig;lum &#955;</p>", "† cælum λ"),
        ('<p><w><w>rex</w><w join="left">que</w></w><w>ue\n <lb break="no"/>nit</w><pc>.</pc></p>', "rex que uenit ."),
    ],
)
def test_running_text(files, body, text):
    assert files.sentences(tei(body)) == [("", text)]


def test_references(files):
    body = (
        '<div type="edition" n="urn:x"><div n="2"><l n="7">rex. Lex</l><p><lb n="3"/>Uenit. <lb n="4"/>Abit.</p></div>'
        '<div n="3"><p><milestone unit="verse" n="1"/>rex <milestone unit="verse" n="2"/>lex</p></div></div>'
    )
    expected = [("2.7", "rex . Lex"), ("2.3", "Uenit ."), ("2.4", "Abit ."), ("3.1", "rex"), ("3.2", "lex")]
    assert files.sentences(tei(body)) == expected


def test_links_in_the_file(files):
    body = (
        '<p><w lemma="lego2" pos="VER" msd="Mood=Ind">legit</w> <w lemmaRef="http://x/4">rex</w> <w lemma=",">,</w></p>'
    )
    links = [token.links for token in files.tokens(files.corpus(tei(body)))]
    assert links == [[LinkRecord("lego2", pos="VER", tags="Mood=Ind")], [LinkRecord(entry="http://x/4")], []]


def test_words_given_twice_are_read_once_with_their_lemmas(files):
    edition = '<div type="edition"><ab><w n="1"{}>regis</w></ab></div>'.format
    (token,) = files.tokens(files.corpus(tei(edition("") + edition(' lemma="rex"'))))
    assert token.links == [LinkRecord("rex")]


@pytest.mark.parametrize("chunk", [50, 51, 53, 2**16])
def test_the_file_comes_back_as_it_was_written(files, monkeypatch, chunk):
    body = "<p  rend='a>b'>Rex &amp; <![CDATA[a<b]]> uenit. <!-- <w> --> Abit<lb\n/></p><?pi x?>" * 3
    text = f'<?xml version="1.0"?>\n<!DOCTYPE TEI SYSTEM "tei.dtd">\n{tei(body)}\n<!-- end -->\n'
    monkeypatch.setattr(inputs, "CHUNK", chunk)
    assert files.written(files.corpus(text, format="tei"), "tei") == text


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("regis", "<w {}>regis</w>"),
        ("reg<supplied>is</supplied>", "<w {}>reg<supplied>is</supplied></w>"),
        ("<hi>, reg</hi>is", '<hi>, <w {} part="I">reg</w></hi><w part="F">is</w>'),
        ("<w xml:id='a'>regis</w>", "<w xml:id='a' {}>regis</w>"),
        ("<![CDATA[regis]]>", "<![CDATA[]]><w {}>regis</w><![CDATA[]]>"),
    ],
)
def test_a_link_is_added_to_the_markup(files, body, expected):
    records = files.corpus(tei(f"<p>{body}</p>"))
    files.tokens(records)[-1].links = [LinkRecord("rex", "7")]
    assert files.written(records, "tei") == tei(f"<p>{expected}</p>").format(
        'lemma="rex" lemmaRef="dictionary.xml#e.7"'
    )


def test_sentences_may_be_split_or_emptied(files):
    document, first, second = files.corpus(tei("<l>rex <hi>uenit</hi></l><l>lex<note>n</note></l>"))
    split_off = SentenceRecord([first.tokens.pop()])
    second.tokens = []
    assert files.written([document, first, split_off, second], "tei") == tei(
        "<l>rex <hi>uenit</hi></l><l><note>n</note></l>"
    )


def test_a_corpus_of_texts_and_any_part_of_it(files):
    texts = tei("<p>rex</p>", "A") + tei("<p>lex</p>", "B")
    text = f"<teiCorpus><teiHeader><title>All</title></teiHeader>{texts}\n</teiCorpus>\n"
    records = files.corpus(text)
    assert [record.title for record in records if isinstance(record, DocumentRecord)] == ["A", "B"]
    assert files.written(records, "tei") == text
    assert files.written(records[2:], "tei") == text.replace(tei("<p>rex</p>", "A"), "")


def test_texts_of_any_origin_go_into_one_well_formed_file(files):
    old = '<!DOCTYPE TEI.2 SYSTEM "p4.dtd"><TEI.2><teiHeader>&funder;</teiHeader><text><p>rex</p></text></TEI.2>'
    records = files.corpus(old) + files.corpus("lex <b>", "a & b\x07")
    root = etree.fromstring(files.written(records, "tei").encode())
    assert [etree.QName(child).localname for child in root] == ["teiHeader", "TEI.2", "TEI"]


def test_the_declared_encoding_is_followed_and_then_corrected(files):
    text = '<?xml version="1.0" encoding="{}"?>' + tei("<p>λόγος</p>")
    assert files.written(files.corpus(text.format("ISO-8859-7").encode("iso8859-7")), "tei") == text.format("UTF-8")
