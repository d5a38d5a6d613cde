import pytest

from formats.records import DocumentRecord, LinkRecord, TokenRecord
from models_engine.common.errors import InputError

TREEBANK = """\
# a comment that stands alone

# newdoc id = fabula
# sent_id = 1
# text = Rexque uenit.
1-2|Rexque|_|_|_|_|_|_|_|_
1|Rex|rex|NOUN|_|Case=Nom|3|nsubj|3:nsubj|Gloss=king
2|que|que|CCONJ|_|_|3|cc|3:cc|_
3|uenit|uenio|VERB|V|_|0|root|0:root|SpaceAfter=No
3.1|it|eo|VERB|_|_|_|_|3:conj|_
4|.|.|PUNCT|_|_|3|punct|3.1:punct|_

# the end

""".replace("|", "\t")


def test_the_words_and_their_spacing(files):
    document, sentence = files.corpus(TREEBANK)
    assert (document.title, sentence.reference) == ("fabula", "1")
    assert "".join(token.form + token.after for token in sentence.tokens) == "Rexque uenit. "
    assert sentence.tokens[0].links == [LinkRecord("rex", pos="NOUN", tags="Case=Nom")]
    assert sentence.tokens[-1] == TokenRecord(".", is_word=False)


def test_it_comes_back_byte_for_byte(files):
    assert files.written(files.corpus(TREEBANK), "conllu") == TREEBANK


def test_only_the_links_made_since_are_changed(files):
    records = files.corpus(TREEBANK)
    rex, que, uenit, _ = files.tokens(records)
    rex.links = [LinkRecord("rex", "7", "a|b", pos="noun")]
    que.links, que.as_imported = [], True
    uenit.links = []
    expected = TREEBANK.replace("Gloss=king", "Gloss=king|Entry=7|Sense=a%7Cb").replace("uenio", "_")
    assert files.written(records, "conllu") == expected


def tree(text):
    rows = [line.split("\t") for line in text.split("\n") if line[:1].isdigit()]
    return [" ".join([row[0], row[1], row[6], row[8]]) for row in rows]


def test_a_split_word_leaves_a_tree(files):
    records = files.corpus(TREEBANK)
    records[1].tokens[2:3] = [TokenRecord("ue", ""), TokenRecord("nit", "")]
    assert tree(files.written(records, "conllu"))[3:] == [
        "3 ue 0 0:root",
        "4 nit 3 _",
        "4.1 it _ 3:conj",
        "5 . 3 4.1:punct",
    ]


def test_merged_words_leave_a_tree(files):
    records = files.corpus(TREEBANK)
    records[1].tokens[:2] = [TokenRecord("Rexque")]
    assert tree(files.written(records, "conllu")) == [
        "1 Rexque 2 2:nsubj",
        "2 uenit 0 0:root",
        "2.1 it _ 2:conj",
        "3 . 2 2.1:punct",
    ]


def test_files_without_documents_stay_apart_in_one_export(files):
    bare = "1\trex" + "\t_" * 8 + "\n\n"
    again = files.corpus(files.written(files.corpus(bare, "a") + files.corpus(bare, "b"), "conllu"), "a")
    assert [record.title for record in again if isinstance(record, DocumentRecord)] == ["a", "b"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2\tque\t", "2\t", "line 8: The line has 9 columns"),
        ("2\tque", "x\tque", "line 8: “x” is not a word's number"),
        ("2\tque", "2\t", "line 8: The word has no form"),
        ("4\t.", "1\t.", "line 11: A new sentence starts here"),
    ],
)
def test_a_broken_line_is_named(files, old, new, message):
    with pytest.raises(InputError, match=message):
        files.corpus(TREEBANK.replace(old, new))
