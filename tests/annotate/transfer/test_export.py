import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from lxml import etree

from annotate.corpus.wording import LONGEST_WORD
from annotate.models import Link
from annotate.transfer import exporting

TEI = """<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><fileDesc><titleStmt><title>Carmen</title></titleStmt></fileDesc></teiHeader>
<text><body><lg><!-- two lines -->
<l n="1"><hi rend="red">Rex</hi> librum legit.<note>A note.</note></l>
<l n="2">Regina <unclear>librumque</unclear> amat.</l>
</lg></body></text>
</TEI>
"""


def changed_lines(old, new):
    return [line for line in new.splitlines() if line not in old.splitlines()]


@pytest.mark.parametrize("links", ["gold", "suggestions", "ignore"])
def test_conllu_comes_back_byte_for_byte(desk, links):
    desk.import_dictionary()
    desk.import_text(desk.treebank, "--links", links)
    assert desk.export() == desk.treebank


def test_only_what_people_decided_changes(desk):
    desk.import_dictionary()
    desk.import_text()
    client = desk.client()
    actions = [desk.link(client, "legit", "lego", 1), desk.act(client, "unlink", tokens=[desk.token("Rex").pk])]
    assert changed_lines(desk.treebank, desk.export()) == [
        "1\tRex\t_\tNOUN\tn-s\tCase=Nom\t4\tnsubj\t_\t_",
        "4\tlegit\tlego\tVERB\t_\t_\t0\troot\t_\tSpaceAfter=No|Entry=4",
    ]
    for action in actions:
        desk.undo(client, action)
    assert desk.export() == desk.treebank


def test_a_corrected_headword_reaches_imported_links(desk):
    desk.import_dictionary()
    desk.import_text()
    desk.act(desk.client("curator"), "edit_entry", entry=desk.entry("rex").pk, headword="rēx")
    assert changed_lines(desk.treebank, desk.export()) == ["1\tRex\trēx\tNOUN\tn-s\tCase=Nom\t4\tnsubj\t_\tEntry=1"]


def test_unseen_links_can_be_left_out_and_ids_put_in(desk):
    desk.import_dictionary()
    desk.import_text(desk.treebank, "--links", "suggestions")
    desk.link(desk.client(), "legit", "lego", 1)
    rows = [line.split("\t") for line in desk.export("conllu", "--without-unseen").splitlines()]
    assert [row[2] for row in rows if row[0].isdecimal()] == ["_", "_", "_", "lego", ".", "_", "_"]
    assert desk.export("conllu", "--all-links").count("Entry=") == 6


def test_tei_keeps_its_markup_and_its_references_resolve(desk):
    desk.import_dictionary()
    desk.import_text(TEI, name="carmen.xml")
    assert desk.export("tei") == TEI
    desk.link(desk.client(), "Rex", "rex")
    text = etree.fromstring(desk.export("tei").encode())
    (word,) = text.iterfind(".//{*}w")
    ids = etree.fromstring(desk.export_dictionary("tei").encode()).xpath("//@xml:id")
    assert word.get("lemmaRef").partition("#")[2] in ids
    etree.strip_tags(text, "{*}w")
    assert etree.tostring(text) == etree.tostring(etree.fromstring(TEI.encode()))


@pytest.mark.parametrize(("kind", "form"), [("merge_sentences", "Regina"), ("split_sentence", "legit")])
@pytest.mark.parametrize("to", ["tei", "conllu"])
def test_markup_and_trees_outlast_a_new_division_into_sentences(desk, kind, form, to, monkeypatch):
    monkeypatch.setattr(exporting, "_SENTENCES_AT_ONCE", 1)
    original = TEI if to == "tei" else desk.treebank
    desk.import_text(original)
    desk.act(desk.client(), kind, token=desk.token(form).pk)
    assert desk.export(to) == original
    assert desk.export("vertical").count("<s") == (1 if kind == "merge_sentences" else 3)


def test_without_a_tree_the_new_division_is_exported(desk):
    desk.import_text("1\tRex\trex\t_\t_\t_\t_\t_\t_\t_\n2\tlegit\tlego\t_\t_\t_\t_\t_\t_\t_\n\n")
    desk.act(desk.client(), "split_sentence", token=desk.token("legit").pk)
    rows = [line.split("\t")[:3] for line in desk.export().splitlines() if line[:1].isdecimal()]
    assert rows == [["1", "Rex", "rex"], ["1", "legit", "lego"]]


def test_a_split_word_stays_inside_its_markup(desk):
    desk.import_text(TEI)
    desk.act(desk.client(), "rewrite_token", token=desk.token("librumque").pk, forms=["librum", "que"], spaced=False)
    unclear = etree.fromstring(desk.export("tei").encode()).find(".//{*}unclear")
    assert [word.text for word in unclear.iterfind("{*}w")] == ["librum", "que"]


@pytest.mark.parametrize(("texts", "entries"), [("conllu", "tsv"), ("tei", "tei"), ("csv", "lift")])
def test_an_export_imports_as_the_same_entries_and_links(desk, new_desk, texts, entries):
    desk.add_entries([("lego", "verb", "read; gather"), ("lego", "verb", "bequeath"), ("-que", "particle", "and")])
    desk.import_text("Legitque et legat.")
    client, lego = desk.client(), desk.entry("lego", 1)
    desk.link(client, "Legitque", "lego", 1, sense=lego.senses.last().pk, also=[{"entry": desk.entry("-que").pk}])
    desk.link(client, "legat", "lego", 2, prefix="", stem="leg", suffix="at", tags="Person=3")
    desk.act(client, "skip", tokens=[desk.token("et").pk])
    copy = new_desk("copy")
    copy.import_dictionary(desk.export_dictionary(entries), name="exported dictionary")
    copy.import_text(desk.export(texts), name="exported text")

    def links(project):
        rows = Link.objects.filter(token__document__project=project).order_by("token", "position")
        return list(rows.values_list("entry__source_id", "sense__gloss", "tags", "stem", "suffix"))

    assert (copy.words(), copy.glosses(), links(copy.project)) == (desk.words(), desk.glosses(), links(desk.project))
    assert copy.token("et").state == "skipped"


WORDS = st.text('aβܓ="é', min_size=1, max_size=3)


@settings(max_examples=10, suppress_health_check=list(HealthCheck))
@given(st.lists(st.lists(st.tuples(WORDS, WORDS | st.just("_")), min_size=1, max_size=4), min_size=1, max_size=3))
def test_any_treebank_comes_back(desk, sentences):
    row = "{}\t{}\t{}\tNOUN\t_\t_\t_\t_\t_\t_\n".format
    content = "".join("".join(row(n, *word) for n, word in enumerate(words, 1)) + "\n" for words in sentences)
    desk.import_text(content, "--as-new", name="any.conllu")
    assert desk.export("conllu", "--text", desk.project.documents.last().pk) == content


@pytest.mark.parametrize(("texts", "entries"), [("conllu", "tsv"), ("tei", "tei"), ("csv", "lift")])
def test_the_longest_word_and_headword_that_can_be_stored_import_again(desk, new_desk, texts, entries):
    desk.import_text("Rex legit.")
    client, longest = desk.client(), "ܡ" * LONGEST_WORD
    desk.act(client, "rewrite_token", token=desk.token("Rex").pk, forms=[longest])
    assert desk.post(client, "merge_tokens", token=desk.token(longest).pk).status_code == 400
    also = [{"new_entry": {"headword": letter * LONGEST_WORD}} for letter in "ܐܒܓܕܗܘܙܚܛܝܟܠ"]
    desk.act(client, "link", tokens=[desk.token(longest).pk], new_entry={"headword": longest}, also=also)
    copy = new_desk("copy")
    copy.import_dictionary(desk.export_dictionary(entries), name="exported dictionary")
    copy.import_text(desk.export(texts), name="exported text")
    assert copy.words() == desk.words()


@pytest.mark.parametrize(("texts", "entries"), [("conllu", "tsv"), ("tei", "tei"), ("csv", "lift")])
def test_any_characters_that_can_be_stored_import_again(desk, new_desk, texts, entries):
    odd = ["a\tb", "a\nb", "a\x01b", "a\u2028b", "a b", "a+b", "#a", "=a", "a|b=c", "<a>&", '"a', "a\uffff", "_", "a2"]
    desk.import_text(" ".join(f"verbum{'x' * number}" for number in range(len(odd))))
    client = desk.client()
    for token, text in zip(desk.document.tokens.order_by("position"), odd, strict=True):
        desk.post(client, "rewrite_token", token=token.pk, forms=[text])
        desk.post(client, "link", tokens=[token.pk], new_entry={"headword": text, "gloss": text}, pos=text, tags=text)
    copy = new_desk("copy")
    copy.import_dictionary(desk.export_dictionary(entries), name="exported dictionary")
    copy.import_text(desk.export(texts), name="exported text")
    # Most formats cannot hold control characters, and put something else in their place.
    assert [
        (old, new) for old, new in zip(desk.words(), copy.words(), strict=True) if old != new and old.isprintable()
    ] == []
    assert copy.document.linked_count == desk.document.linked_count == len(odd) - 1  # "_" is no word.
