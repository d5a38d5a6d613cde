import io
import json

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from formats.dictionaries import senses
from formats.records import EntryRecord, FormRecord, SenseRecord
from models_engine.common.errors import InputError


def glossed(entries):
    return [(entry.headword, senses.summary(entry.senses)) for entry in entries]


@pytest.mark.parametrize(
    "table",
    [
        "headword\tgloss\nrex\tking, ruler\nlex\tlaw\n",
        'Lemma,Meaning\nrex,"king, ruler"\nlex,law',
        " HEADWORD ; Gloss (English) \nrex;king, ruler\n;\n\nlex;law\n",
        "sep=;\nheadword;gloss\nrex;king, ruler\nlex;law\n",
        "My words;\n\nheadword;gloss;;\n\u200erex;king, ruler;;\nlex;law;;\n",
        '"word"\t"definition"\n"rex"\t"king, ruler"\n"lex"\t"law"\n',
    ],
)
def test_a_table_as_people_save_it(files, table):
    assert glossed(files.dictionary(table)) == [("rex", "king, ruler"), ("lex", "law")]


def test_each_skipped_row_is_reported_by_its_line(files):
    files.dictionary('Title\nheadword,gloss\nrex,"king\nruler"\n,law\nheadword,gloss\n')
    assert [notice.line for notice in files.reading.skipped] == [1, 5, 6]


def test_an_unknown_header_is_asked_about(files):
    table = "Latine\tAnglice\nrex\tking\n"
    with pytest.raises(InputError, match=r"line 1: No column is known .* “Latine”, “Anglice”"):
        files.dictionary(table)
    assert files.reading.columns == {"Latine": "", "Anglice": ""}
    assert glossed(files.dictionary(table, columns={"latine": "headword", "Anglice": "gloss"})) == [("rex", "king")]
    assert len(files.dictionary(table, columns={"1": "headword"})) == 2


@pytest.mark.parametrize(
    ("row", "message"),
    [('rex,"king\nlex,law', "never closed"), ("rex,king,ruler", "has 3 cells, and the header has 2")],
)
def test_a_broken_row_is_named(files, row, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        files.dictionary(f"headword,gloss\n{row}\n")


def test_between_tabs_a_quotation_mark_is_text(files):
    assert glossed(files.dictionary('headword\tgloss\n"\t"a mark\nrex\t6"\n')) == [('"', '"a mark'), ("rex", '6"')]


def test_ids_rows_for_senses_and_other_columns(files):
    rex, lex = files.dictionary("id,lemma,gloss,Page\n01,rex,king,4\n01,rex,rich man,\n01,lex,law,\n")
    assert (rex.id, len(rex.senses), lex.id) == ("01", 2, "01~2")
    header, first, _ = files.written_dictionary([rex, lex], "tsv").decode().splitlines()
    assert (header.split("\t")[-1], first.split("\t")[-1]) == ("Page", "4")


def test_whole_numbers_saved_with_a_point(files):
    entries = files.dictionary("id,headword,homograph\n1.0,lego,1.0\n2.0,lego,2.00E+00\n")
    assert [(entry.id, entry.homograph) for entry in entries] == [("1", 1), ("2", 2)]


def test_a_table_of_skipped_rows_says_why(files):
    with pytest.raises(InputError, match=r"line 2: No entries could be read\. The row has no headword"):
        files.dictionary("headword,gloss\n,king\n")


def test_endings_after_the_headword(files):
    entries = files.dictionary(
        "headword\tgloss\nlo/gos, o(\tword\nqeo/s, o(\tgod\nkalo/s, h/, o/n\tfair\n", transliteration="betacode"
    )
    assert glossed(entries) == [("λόγος", "word"), ("θεός", "god"), ("καλός", "fair")]


def test_an_edited_gloss_wins_over_the_tree_of_senses(files):
    table = files.written_dictionary([EntryRecord("rex", senses=[SenseRecord("king"), SenseRecord("lord")])], "tsv")
    assert glossed(files.dictionary(table.replace(b"king; lord", b"ruler"))) == [("rex", "ruler")]


def test_a_spreadsheet_runs_nothing_of_ours(files):
    entries = [EntryRecord(word, senses=[SenseRecord("x" * 40_000)]) for word in ("=ko", "-a", "<r><t>a</t></r>")]
    assert b"\t'=ko\t" in files.written_dictionary(entries, "tsv")
    workbook = files.written_dictionary(entries, "xlsx")
    rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    assert [row[1] for row in rows if row[1]] == ["headword", "=ko", "-a", "<r><t>a</t></r>"]
    assert files.dictionary(workbook) == entries


def test_a_workbook_as_people_make_it(files):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        workbook.add_worksheet("About").write(0, 0, "Made in spring")
        sheet = workbook.add_worksheet("Words")
        sheet.write_row(0, 1, ["My words"])
        sheet.write_row(2, 1, ["ID", "Headword", "Gloss"])
        sheet.write_row(3, 1, [7, "rex", "king"])
        sheet.write_formula(4, 2, "=-que", value="#NAME?")
        workbook.add_worksheet("Notes").write(0, 0, "a")
    assert [(entry.id, entry.headword) for entry in files.dictionary(stream.getvalue())] == [("7", "rex"), ("", "-que")]
    assert "Notes" in files.reading.warnings[0].message


def test_cldf_senses_join_their_entries(files):
    tables = {"entries.csv": "ID,Headword\na,rex\n", "senses.csv": "ID,Description,Entry_ID\ns1,king,a\n"}
    assert files.dictionary(files.zipped(tables))[0].senses == [SenseRecord("king", id="s1")]
    renamed = {"words.csv": tables["entries.csv"], "meanings.csv": "id,gloss,entry id\ns1,king,a\ns2,law,b\n"}
    assert glossed(files.dictionary(files.zipped(renamed))) == [("rex", "king")]
    assert "“b”, which is no entry's id" in files.reading.skipped[0].message


def test_a_list_of_lemmas(files):
    entries = files.dictionary("lego1\nlego2\n\nres publica\nlego1\n")
    assert [(entry.headword, entry.homograph) for entry in entries] == [("lego", 1), ("lego", 2), ("res publica", None)]
    assert [notice.line for notice in files.reading.skipped] == [5]


def tei(entries):
    return f"<TEI><text><body>{entries}</body></text></TEI>"


def test_structured_tei(files):
    text = tei("""<entry xml:id="a" n="2"><form type="lemma"><orth>rex</orth></form>
      <form type="inflected"><orth expand="regis">-gis</orth><gramGrp><gram type="case" value="gen"/></gramGrp></form>
      <gramGrp><gram type="pos">noun</gram><gram type="root">reg</gram></gramGrp>
      <sense n="I"><cit type="translation" xml:lang="de"><quote>König</quote></cit>
        <cit type="translation" xml:lang="en"><quote>king</quote></cit>
        <cit type="example"><quote>rex uenit</quote></cit>
        <sense><def>rich man</def></sense></sense>
      <entry><gramGrp><pos>adj</pos></gramGrp></entry></entry>""")
    main, sub = files.dictionary(text)
    tree = [SenseRecord("king", label="I", examples=["rex uenit"], senses=[SenseRecord("rich man")])]
    assert main == EntryRecord("rex", "a", 2, "noun", "reg", "", tree, [FormRecord("regis", "gen")], main.source)
    assert (sub.headword, sub.pos, sub.parent) == ("rex", "adj", "a")
    assert files.dictionary(text, language="de")[0].senses[0].gloss == "König"


def test_a_lexicon_in_running_prose(files):
    text = tei("""<entryFree id="n1" key="le/gw2"><orth lang="greek">le/g-w</orth>,
      <sense n="A" level="1"><tr>say</tr>, as in <foreign lang="greek">lo/gos</foreign>;</sense>
      <sense n="2" level="2"><tr>mean</tr></sense><sense n="B" level="1"><tr>count</tr></sense></entryFree>""")
    (entry,) = files.dictionary(text, transliteration="betacode")
    assert (entry.headword, entry.homograph, entry.senses[0].definition) == ("λέγω", 2, "say, as in λόγος")
    assert [(sense.label, len(sense.senses)) for sense in entry.senses] == [("A", 1), ("B", 0)]


def test_tei_headwords_among_endings_and_labels(files):
    text = tei("""<superEntry><entry n="ἄδικος|G9"><form><orth>ἄ-δικος, -ον</orth></form></entry></superEntry>
      <entry><form><orth>καλός, -ή, -όν</orth></form></entry><entry><sense/></entry>""")
    assert [(entry.id, entry.headword, entry.forms) for entry in files.dictionary(text)] == [
        ("G9", "ἄδικος", []),
        ("", "καλός", []),
    ]
    assert [notice.line for notice in files.reading.skipped] == [2]


LIFT = """<lift version="0.13"><entry id="a" guid="g" order="2">
<lexical-unit><form lang="la-Zxxx-x-audio"><text>a.wav</text></form><form lang="en"><text>king</text></form>
<form lang="la"><text>reg</text></form></lexical-unit>
<citation><form lang="la"><text>r<span>ex</span></text></form></citation>
<sense id="s"><grammatical-info value="Noun"/><gloss lang="en"><text>king</text></gloss><illustration href="a.png"/>
<subsense><definition><form lang="en"><text>rich man</text></form></definition></subsense></sense></entry>
<entry id="b" dateDeleted="2020-01-01"/></lift>"""


def test_lift_also_zipped(files):
    (entry,) = files.dictionary(
        files.zipped({"x/x.lift": LIFT, "x/x.lift-ranges": "<?xml version='1.0'?><lift-ranges/>"})
    )
    assert (entry.headword, entry.homograph, entry.pos, files.reading.format) == ("rex", 2, "Noun", "lift")
    assert (entry.forms, senses.summary(entry.senses)) == ([FormRecord("reg", kind="variant")], "king; rich man")


def test_a_lift_entry_goes_back_whole_until_it_is_edited(files):
    (entry,) = files.dictionary(LIFT)
    assert b"a.png" in files.written_dictionary([entry], "lift")
    entry.senses[0].gloss = "ruler"
    written = files.written_dictionary([entry], "lift")
    assert b'guid="g"' in written
    assert glossed(files.dictionary(written)) == [("rex", "ruler; rich man")]


TOOLBOX = r"""\_sh v3.0  400  MDF 4.0

\lx reg
\lc rex
\hm 2
\ps n

\sn 1
\ge king ; high_lord
\de he who |fv{regit},
see \ps
\sn 2
\ge rich man
\tr König
\pdl gen
\pdv regis
\se rex sacrorum
\ge priest
\lx
\ge nothing
"""


def test_toolbox(files):
    main, sub = files.dictionary(TOOLBOX)
    assert (main.headword, main.homograph, main.pos, sub.headword, sub.parent) == (
        "rex",
        2,
        "n",
        "rex sacrorum",
        main.id,
    )
    assert main.senses == [
        SenseRecord("king; high lord", r"he who regit, see \ps", "1"),
        SenseRecord("rich man", label="2"),
    ]
    assert main.forms == [FormRecord("reg", kind="variant"), FormRecord("regis", "gen")]
    assert [notice.line for notice in files.reading.skipped] == [19]


def test_toolbox_markers_can_be_mapped(files):
    assert glossed(files.dictionary(TOOLBOX, columns={"\\tr": "gloss"}))[0] == ("rex", "he who regit, see \\ps; König")
    assert (files.reading.columns["ge"], files.reading.columns["tr"]) == ("", "gloss")
    with pytest.raises(InputError, match=r"There is no \\lx"):
        files.dictionary("\\w rex\n\\g king\n")
    assert glossed(files.dictionary("\\w rex\n\\g king\n", columns={"w": "headword"})) == [("rex", "king")]


def test_wiktextract(files):
    forms = [
        ("see below", "canonical"),
        ("rēx", "canonical"),
        ("la-ndecl", "inflection-template"),
        ("rēgis", "genitive"),
    ]
    records = [
        {
            "word": "rex",
            "etymology_number": 2,
            "forms": [{"form": form, "tags": [tag]} for form, tag in forms],
            "senses": [{"glosses": ["king"]}, {"glosses": ["king", "tyrant"]}, {"glosses": 7}],
        },
        {"word": "regis", "senses": [{"glosses": ["genitive"], "form_of": [{"word": "rex"}]}]},
        {"title": "Rex", "redirect": "rex"},
    ]
    (entry,) = files.dictionary("\n".join(map(json.dumps, records)))
    assert (entry.headword, entry.homograph, [form.form for form in entry.forms]) == ("rēx", 2, ["rex", "rēgis"])
    assert entry.senses == [SenseRecord("king", senses=[SenseRecord("tyrant")])]
    assert [notice.line for notice in files.reading.skipped] == [2, 3]
    with pytest.raises(InputError, match="line 2: The line is not valid JSON"):
        files.dictionary('{"word": "a"}\n{"word": ')
