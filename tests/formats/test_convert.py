import argparse
import csv
import subprocess
import sys

import pytest

import formats
from formats import labels
from headword.commands import convert
from models_engine.common.errors import InputError


@pytest.fixture
def run(capsysbinary):
    def run(*arguments):
        convert.add_arguments(parser := argparse.ArgumentParser())
        convert.run(parser.parse_args(list(map(str, arguments))))
        return [stream.decode() for stream in capsysbinary.readouterr()]

    return run


def test_results_and_warnings_go_to_their_own_streams(files, run):
    path = files.save("Graece;Anglice\nlo/gos;word\n;nothing\n")
    out, err = run(path, "--to", "tsv", "--column", "headword=Graece", "--transliteration", "betacode")
    assert [row["headword"] for row in csv.DictReader(out.splitlines(), delimiter="\t")] == ["λόγος"]
    assert err == f"{path}, line 3: Skipped. The row has no headword.\n"


@pytest.mark.parametrize(("content", "element"), [("rex uenit.", "<w>"), ("headword\tgloss\nrex\tking\n", "<entry")])
def test_tei_is_a_text_or_a_dictionary_as_the_input_is(files, run, content, element):
    assert element in run(files.save(content), "--to", "tei")[0]


def test_bad_input_leaves_no_half_file(files, run, capsysbinary):
    with pytest.raises(InputError, match="line 5"):
        run(files.save(("1\trex" + "\t_" * 8 + "\n\n") * 2 + "1\trex\n"), "--to", "conllu")
    assert not capsysbinary.readouterr().out


def test_an_unknown_format_lists_the_known(files, run):
    with pytest.raises(InputError, match="conllu, tei"):
        run(files.save("rex"), "--to", "pdf")


def test_the_command_reads_a_pipe_without_loading_django():
    command = [sys.executable, "-X", "importtime", "-m", "headword", "convert", "-", "--to", "pyrrha"]
    done = subprocess.run(command, input=b"rex", capture_output=True, check=True)
    assert done.stdout == b"form\tlemma\tPOS\tmorph\nrex\t\t\t\n\n"
    assert b"django" not in done.stderr


def test_a_real_flex_text_links_up_fully_with_its_lexicon(files, shared):
    index = labels.EntryIndex()
    for entry in formats.read_dictionary(shared / "formats/lift/apalai.lift"):
        index.add(entry.id, entry.headword, homograph=entry.homograph, pos=entry.pos)
    tokens = files.tokens(formats.read_corpus(shared / "formats/flextext/apalai.flextext"))
    assert [match.outcome for token in tokens for link in token.links for match in index.resolve(link)] == ["one"] * 530


def test_the_whole_peshitta_is_linked(files, shared):
    tokens = files.tokens(formats.read_corpus(shared / "data/sedra3"))
    assert sum(len(token.links) for token in tokens) == 109_654
