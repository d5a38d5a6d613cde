"""Where words and sentences begin and end, and what is no text at all."""

import pytest

from formats.records import LinkRecord
from models_engine.common.errors import InputError
from tests.formats.corpora.test_tei_texts import tei
from tests.formats.corpora.test_texts import word_document


def cut(files, text, **options):
    return " | ".join(forms for _, forms in files.sentences(text, **options))


def waiting(files, text, **options):
    return " ".join(token.form for token in files.tokens(files.corpus(text, **options)) if token.is_word)


@pytest.mark.parametrize(
    "word",
    [
        *(
            "sa[cer]dos",
            "[sa]cerdos",
            "sacer[dos]",
            "s[a]c[er]dos",
            "sa[cer",
            "cer]dos",
            "d(is)",
            "(s)acer",
            "s<a>c{c}er",
        ),
        *("sa[...]dos", "sa[---]dos", "[...]dos", "sac[..]", "sa..rdos", "ἱ⟦ερ⟧εύς", "ἱε\u0323ρ\u0323εύς", "כ[ו]הן"),
    ],
)
def test_an_editors_signs_leave_a_word_whole(files, word):
    assert waiting(files, f"hic {word} est") == f"hic {word} est"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[rex uenit] (et) abit[1] sa[. . .]dos", "[ rex uenit ] ( et ) abit [ 1 ] sa[. . .]dos"),
        ("Ri tz'i' k'o chi'.", "Ri tz'i' k'o chi' ."),
        ("Xub'ij: ‘Ri tz'i' k'o.’", "Xub'ij : ‘ Ri tz'i' k'o . ’"),
        ("he said 'don't go' and left", "he said ' don't go ' and left"),
        ("‘o ka ‘āina o Hawai‘i", "‘o ka ‘āina o Hawai‘i"),
        ("l'ami qu'il aime aujourd'hui d'un amour", "l' ami qu' il aime aujourd'hui d' un amour"),
        ("l'home d'ahir porta'l", "l' home d' ahir porta 'l"),
        ("οὐδʼἔλαβε παρ᾽αὐτοῦ", "οὐδʼ ἔλαβε παρ᾽ αὐτοῦ"),
        ("‘μετ’ ἐμοῦ παρ’ ἡμῖν μένε’ ἔφη", "‘ μετ’ ἐμοῦ παρ’ ἡμῖν μένε ’ ἔφη"),
        ("μὴ ’στι ᾿Ιάσων", "μὴ ’στι ᾿Ιάσων"),
        ("ר' לוי וגו' ג'ירפה צה”ל", "ר' לוי וגו' ג'ירפה צה”ל"),
        ("אמר 'שלום' ו\"ברכה\"", "אמר ' שלום ' ו \" ברכה \""),
        ("قال 'نعم' له", "قال ' نعم ' له"),
        ("PARAL·LEL i cel·la", "PARAL·LEL i cel·la"),
        ("uel·lex·uel·mos", "uel lex uel mos"),
        ("τίς εἶ; ξένος. quis; nemo", "τίς εἶ ; | ξένος . | quis ; nemo"),
        ("ቤት፡ዐቢይ።ወልድ፡ሖረ፡፡መጽአ", "ቤት ፡ ዐቢይ ። | ወልድ ፡ ሖረ ፡፡ | መጽአ"),
        ("agri-\ncola et Anglo-\nSaxo ce¬\nnat", "agricola et Anglo - Saxo cenat"),
        ("a well-known and well-\nknown man", "a well - known and well - known man"),
        ("rex -\nuenit 4Q521 2nd ma⁵⁵", "rex - | uenit 4Q521 2nd ma⁵⁵"),
    ],
)
def test_signs_are_told_from_the_script_and_the_text(files, text, expected):
    assert cut(files, text) == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("t'al", {}, "t' al"),
        ("t'al", {"language": "quc"}, "t'al"),
        ("t'al", {"language": "quc", "apostrophe": "punctuation"}, "t ' al"),
        ("uel·lex", {"language": "la"}, "uel lex"),
        ("do·beir", {"language": "sga"}, "do·beir"),
        ("do·beir", {"interpunct": "joins"}, "do·beir"),
    ],
)
def test_the_language_or_an_answer_settles_a_doubt(files, text, options, expected):
    assert cut(files, text, **options) == expected
    (question,) = files.reading.questions.values()
    assert (question.is_sure, question.examples) == (bool(options), [text])
    assert len(list(files.reading.messages())) == (not options)


def test_a_text_that_leaves_no_doubt_raises_no_question(files):
    files.corpus("l'ami l'eau d'or qu'il n'a s'en m'a j'ai c'est")
    assert files.reading.questions["apostrophe"].is_sure


@pytest.mark.parametrize("to", ["conllu", "csv", "tei"])
def test_a_word_divider_is_in_every_export(files, to):
    tokens = files.tokens(files.corpus(files.written(files.corpus("rex·et·lex"), to)))
    assert "".join(token.form + token.after for token in tokens).strip() == "rex·et·lex"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("7Rex uenit. 8“Abi” ait.\n9redit 2nd", [("7", "Rex uenit ."), ("8", "“ Abi ” ait ."), ("9", "redit 2nd")]),
        ("¹²Rex uenit.¹³ Abit", [("12", "Rex uenit ."), ("13", "Abit")]),
        ("1\u00a0Rex 40\u00a0dies 2\u00a0abit 3\u00a0et", [("1", "Rex 40 dies"), ("2", "abit"), ("3", "et")]),
        ("1ܡܠܟܐ ܐܬܐ 2ܘܐܙܠ", [("1", "ܡܠܟܐ ܐܬܐ"), ("2", "ܘܐܙܠ")]),
        ("قال له \u06dd١٢ وذهب ﴿١٣﴾", [("12", "قال له \u06dd١٢"), ("13", "وذهب ﴿١٣﴾")]),
        ("Caput IV\nRex uenit.", [("", "Caput IV"), ("IV", "Rex uenit .")]),
    ],
)
def test_a_verse_number_is_a_reference(files, text, expected):
    assert files.sentences(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "De rege\n\nChapter 1\n1 rex uenit.\n\nDe reditu eius\n\n2 redit.\n",
        "# De rege\nrex uenit.\n## De reditu\nredit.",
        tei("<head>De <hi>rege</hi></head><p>rex uenit.</p><head type='rubric'>redit</head>"),
    ],
)
def test_an_editors_heading_is_shown_and_waits_for_no_link(files, text):
    assert cut(files, text).startswith("De rege | ")
    assert waiting(files, text) == waiting(files, files.written(files.corpus(text), "conllu")) == "rex uenit redit"
    assert waiting(files, text, headings="linked").startswith("De rege")


def test_headings_by_script_and_by_style(files):
    assert waiting(files, "Part One\n" + "ܡܠܟܐ ܐܬܐ. " * 20).startswith("ܡܠܟܐ")
    paragraph = "<w:p><w:pPr><w:pStyle w:val='{}'/></w:pPr><w:r><w:t>{}</w:t></w:r></w:p>".format
    assert waiting(files, word_document(files, paragraph("Heading1", "De rege") + paragraph("Normal", "rex"))) == "rex"


@pytest.mark.parametrize(
    "broken",
    [
        'agri<pc force="weak">-</pc>\n<lb/>cola',
        'agri¬<pb n="2"/><fw>3</fw><lb/> cola',
        "agri¬\n  cola",
        "agri-<lb/>cola",
        '<w>agri<pc force="weak">-</pc><lb break="no"/>cola</w>',
        "<w>\nagri\n<lb/>\n<m>\ncola\n</m>\n</w>",
    ],
)
def test_tei_joins_a_broken_word_and_can_link_it(files, broken):
    text = tei(f"<p>hic {broken} arat</p>")
    records = files.corpus(text)
    assert files.written(records, "tei") == text
    files.tokens(records)[1].links = [LinkRecord("agricola")]
    tokens = files.tokens(files.corpus(files.written(records, "tei")))
    assert [(token.form, len(token.links)) for token in tokens] == [("hic", 0), ("agricola", 1), ("arat", 0)]


def test_pyrrhas_own_exports(files):
    table = 'form\tlemma\tPOS\tmorph\ttoken_reference\n\\"\t\\"\tPONpga\t_\t1\nreis\tNone\tNone\tNone\t1\n'
    table += "None\tNone\tNOMcom\tNone\t2\n"
    _, first, second = records = files.corpus(table)
    assert [(token.form, token.links) for token in first.tokens] == [('"', []), ("reis", [])]
    assert (second.reference, second.tokens[0].links) == ("2", [LinkRecord("None", pos="NOMcom")])
    assert files.written(records, "pyrrha") == table
    assert files.sentences("form\ttoken_reference\tlemma\nli\tw1\nreis\tw2\nvint\tw3\n") == [("w1", "li reis vint")]
    for header in ("form", '"Tokens"', "My corpus\n\nform"):
        assert files.sentences(f"{header}\nli\nreis\n.\n") == [("", "li reis .")]


@pytest.mark.parametrize("delimiter", "\t,;")
def test_a_header_below_a_long_preamble(files, delimiter):
    preamble = "".join(f"Terms of use, part {number}: the lemma is free.\n" for number in range(250))
    assert files.sentences(preamble + "form lemma pos\nregis rex N\nest sum V\n".replace(" ", delimiter)) == [
        ("", "regis est")
    ]
    assert [notice.line for notice in files.reading.skipped] == [1]
    (entry,) = files.dictionary(f"{preamble}lemma{delimiter}gloss\nrex{delimiter}king\n")
    assert entry.headword == "rex"


@pytest.mark.parametrize(
    ("content", "what"),
    [
        ("@node\n@valueType=str\n\nrex\nlex\n", "Text-Fabric"),
        ("&P000001 = A\n#atf: lang akk\n1. a-na\n", "ATF"),
        ("regis\trex\tN\nlegis\tlex\tN\nest\tsum\tV\n", "a table"),
        ("regis\trex\nlegis\tlex\nest\tsum\n", "a table"),
        ("Gen|1|1|rex uenit\nGen|1|2|abit\nGen|1|3|redit\n", "a table"),
        ("1 regis N rex\n2 legis N lex\n3 est V sum\n", "a table"),
        ("<p>rex <i>uenit</i></p>\n<p>abit</p>\n", "markup"),
        ("<b>rex</b> uenit et <b>abit</b>", "markup"),
        ("\\documentclass{book}\n\\begin{document}\nrex uenit\net abit\net redit\net manet\n", "LaTeX"),
        ("import os\n\ndef main():\n    x = 1\n    return x\n", "program code"),
        ("function f(a) {\n  g(a);\n}\n", "program code"),
        ("rex/NN uenit/VB et/CC abit/VB\nlex/NN manet/VB et/CC ualet/VB\n", "their tags"),
    ],
)
def test_what_is_plainly_no_running_text_is_refused_until_forced(files, content, what):
    with pytest.raises(InputError, match=rf"This seems to be .*{what}.*--from text"):
        files.corpus(content)
    assert files.tokens(files.corpus(content, format="text"))


@pytest.mark.parametrize(
    "content",
    [
        "<et> rex uenit\n<et> abit\n<et> redit\n",
        "rex, dux, lex\nmos, ius, fas\nsol, lux, dies\n",
        "1:1\trex uenit\n1:2\tabit\n1:3\tredit\n",
        "Mark 1:1 rex\nMark 1:2 lex\nMark 1:3 dux\n",
        "DIS MANIBVS\nIVLIAE FILIAE\nPATER FECIT\n",
        "rex uenit\tet abit\nlex manet\tet ualet\nsol oritur\tet cadit\n",
        "rex uenit 1\nlex manet 2\nsol oritur 3\n",
        "Each has a form, lemma, and gloss.\nSo it is said.\nNo more, no less.\n",
        "A line of prose.\n" * 40 + "word, lemma, root\nare terms\nof the trade, they say\n",
        "ܡܠܟܐ،ܐܬܐ\nrex;uenit\nlex\n",
    ],
)
def test_text_that_only_resembles_it_is_read(files, content):
    files.corpus(content)
    assert files.reading.format == "text"
