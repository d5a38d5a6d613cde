import random
from dataclasses import astuple

import pytest

from annotate.transfer.importing.finder import Finder, Target
from annotate.transfer.importing.shelf import ShelvedFinder
from formats.records import LinkRecord
from models_engine.common.folding import Folding


@pytest.mark.parametrize("seed", range(20))
def test_a_shelved_dictionary_finds_what_one_in_memory_does(seed):
    draw = random.Random(seed)

    def word():
        return draw.choice(["", "-"]) + "".join(
            draw.choices(["α", "ά", "α\u0301", "Α", "ς", "σ"], k=draw.randint(1, 2))
        )

    def some_id():
        return draw.choice(["", str(draw.randrange(60))])

    def found(finder, link):
        return [(match.link, sorted(map(astuple, match.entries))) for match in finder.find(link, "ω")]

    whole, shelved, targets = Finder(Folding()), ShelvedFinder(Folding()), []
    for pk in range(30):
        target = Target(pk, some_id(), word(), draw.choice([None, 1, 2]), draw.choice("NV"), draw.random() < 0.2)
        variants = [word() for _ in range(draw.randint(0, 1))]
        whole.add(target, variants)
        targets.append((target, shelved.shelve(target, variants)))
    for target, place in draw.sample(targets, 10):
        other = some_id(), word()
        whole.add_id(target, *other)
        shelved.shelve_id(place, *other)
    links = [LinkRecord(draw.choice([word(), f"{word()}2", f"{word()}+{word()}", ""]), some_id()) for _ in range(40)]
    answers = [found(whole, link) for link in links]
    assert any(entries for answer in answers for _, entries in answer)
    assert [found(shelved, link) for link in links] == answers
