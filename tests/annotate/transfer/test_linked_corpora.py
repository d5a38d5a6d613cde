import pytest

from annotate.models import Link

OSIS = """<osis><verse osisID="Ruth.1.1"><w lemma="c/5483" morph="HC/Ncmsc">וְ/ס֣וּס</w>
<w lemma="1121 a" morph="HNcmpc">בְּנֵ֥י</w> <w lemma="413" morph="HR">אֵל</w></verse></osis>"""
STRONGS = "id\theadword\tgloss\nH410\tאֵל\tgod\nH413\tאֶל\tto\nH1121\tבֵּן\tson\nH5483\tסוּס\thorse\n"


@pytest.mark.parametrize("order", [1, -1])
def test_strongs_numbers_find_their_entries_in_either_order(desk, order):
    for step, content in [(desk.import_dictionary, STRONGS), (desk.import_text, OSIS)][::order]:
        step(content)
    assert desk.words() == ["וְס֣וּס=וְ=סוּס", "בְּנֵ֥י=בֵּן", "אֵל=אֶל"]
    assert desk.glosses() == {"וְ": "", "אֵל": "god", "אֶל": "to", "בֵּן": "son", "סוּס": "horse"}


def test_a_word_that_stands_in_for_a_headword_is_not_taken_for_a_lemma(desk):
    desk.import_text(OSIS)
    desk.import_dictionary("id\theadword\tgloss\na.1\tאֵל\tgod\n")
    assert desk.token("אֵל").links.get().entry.gloss == ""


@pytest.mark.parametrize("order", [1, -1])
def test_ruth_finds_its_entries_in_strongs_hebrew(desk, shared, order):
    steps = [("import_dictionary", "oshb-lexicon/strongs-hebrew.xml"), ("import_corpus", "osis/oshb-ruth.xml")]
    for command, path in steps[::order]:
        desk.run(command, shared / "formats" / path)
    assert (desk.document.word_count, desk.document.linked_count) == (1294, 1294)
    entries = set(Link.objects.values_list("entry__source_id", "entry__status"))
    in_the_excerpt = {status for id, status in entries if id[1:].isdecimal() and int(id[1:]) <= 448}
    assert in_the_excerpt == {"approved"}
    assert not any("~" in id for id, _ in entries)


def test_values_outside_the_tagset_are_reported_and_kept(desk):
    from annotate.grammar.models import Basis, StoredTagset
    from annotate.grammar.stored import stored_tagset

    StoredTagset.objects.filter(pk=stored_tagset(desk.project).pk).update(basis=Basis.CHOSEN)
    assert "tagset lacks, kept as the file has it: " in (said := desk.import_text(OSIS))
    assert "Cstr on NOUN (2)" in said
    assert "State=Cstr" in desk.token("בְּנֵ֥י").links.get().tags
