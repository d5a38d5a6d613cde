from models_engine.evaluation.annotator import Effort
from models_engine.evaluation.by_form import link_with_tools
from models_engine.evaluation.in_order import link_in_order
from models_engine.evaluation.replay import Replay
from models_engine.linking.data import Label, Lexeme, Word
from models_engine.linking.memory import MemoryLinker
from tests.models_engine.linking import toy

ROSAM = Word("rosam", Label("1", "rosa"))
DICTIONARY = [Lexeme("1", "rosa"), Lexeme("2", "rodo")]


def test_reading_pays_for_one_search_and_then_a_key_a_word():
    first, second = link_in_order(MemoryLinker, [[ROSAM, Word("unlinked"), ROSAM]] * 600, DICTIONARY)
    assert first == Effort(words=1000, corrections=1, keystrokes=6 + 999, read=1000)
    assert second == Effort(words=200, keystrokes=200, read=200)


def test_a_missing_entry_is_typed_once():
    [effort] = link_in_order(MemoryLinker, [[Word("rosam", Label(None, "rosa"))] * 3])
    assert (effort.corrections, effort.keystrokes) == (1, 2 + len("rosa") + 2)


def test_review_by_form_pays_for_exceptions_and_misses_those_it_never_reads():
    odd = Word("rosam", Label("2", "rodo"))
    effort = link_with_tools(MemoryLinker, [[odd, *[ROSAM] * 60, odd]], DICTIONARY)
    opening, screens, pulling_out, searches = 1, 2, 2, 12
    assert (effort.keystrokes, effort.read, effort.wrong) == (opening + screens + pulling_out + searches, 41, 1)


def test_the_tools_save_keystrokes():
    corpus = toy.corpus(1000)
    reading = sum(link_in_order(MemoryLinker, corpus, toy.DICTIONARY), Effort())
    tools = link_with_tools(MemoryLinker, corpus, toy.DICTIONARY)
    assert tools.words == reading.words == 4000
    assert tools.keystrokes < 0.7 * reading.keystrokes
    assert tools.wrong == 0


def test_earlier_works_teach_and_their_missing_entries_are_there_already():
    lacking = Word("lupum", Label(None, "lupus"))
    [effort] = link_in_order(MemoryLinker, [[ROSAM, lacking]], DICTIONARY, replay=Replay(earlier=[[lacking, ROSAM]]))
    assert effort == Effort(words=2, keystrokes=2, read=2)


def test_a_correction_spares_the_next_form_of_its_stem():
    sentence = [Word(form, Label(None, "ninwe")) for form in ("dninwe", "lninwe", "wninwe")]
    [effort] = link_in_order(MemoryLinker, [sentence])
    assert effort.corrections == 1
