"""Replay a corpus word by word, learning as the application does: a model now and then, and recent links at once."""

from collections.abc import Callable, Sequence

from models_engine.evaluation.annotator import SHOWN, Annotator, Effort, stored
from models_engine.evaluation.measure import bare, is_right
from models_engine.evaluation.replay import Replay
from models_engine.linking import Linker
from models_engine.linking.data import Lexeme, Sentence, Word
from models_engine.linking.recent import RecentLinks
from models_engine.linking.stems import Affixes

_LEAST_BETWEEN_MODELS, _GROWTH = 50, 0.5
"""The worker retrains far more often than this at a human pace, so the figures err on the high side."""
_EARLIER_LINKS_FOR_EACH_NEW_ONE = 50
"""Training takes longer after a large earlier work, and so the next model comes later."""


def link_in_order(
    new_linker: Callable[[], Linker],
    sentences: Sequence[Sentence],
    dictionary: Sequence[Lexeme] = (),
    on_training: Callable[[int], None] = lambda links: None,
    replay: Replay | None = None,
) -> list[Effort]:
    """The effort for each thousand linked words in turn."""
    replay = replay or Replay()
    annotator, thousands = Annotator(replay.dictionary(dictionary)), [Effort()]
    text, done, links = bare(sentences), 0, 0
    least = max(_LEAST_BETWEEN_MODELS, replay.earlier_links // _EARLIER_LINKS_FOR_EACH_NEW_ONE)
    while done < len(sentences):
        on_training(replay.earlier_links + links)
        linker = replay.fit(new_linker(), text, annotator.dictionary)
        recent = RecentLinks(linker.folding, Affixes.learn([*replay.earlier, *text], linker.folding))
        ahead = _next_passage(sentences, done, max(least, int(links * _GROWTH)))
        for sentence, ranked in zip(ahead, replay.rank(linker, text, SHOWN, done, done + len(ahead)), strict=True):
            for (form, label), guesses in zip(sentence, ranked, strict=True):
                if label is None:
                    continue
                if thousands[-1].words == 1000:
                    thousands.append(Effort())
                candidates = recent.apply(form, guesses)
                annotator.choose(label, candidates, thousands[-1])
                if candidates[0].entry is None or not is_right(candidates[0], label):
                    recent.spread(form, stored(label))
                recent.add(form, stored(label))
                thousands[-1].words += 1
                thousands[-1].read += 1
                links += 1
            text[done] = [Word(form, label and stored(label)) for form, label in sentence]
            done += 1
    return thousands


def _next_passage(sentences: Sequence[Sentence], start: int, links: int) -> Sequence[Sentence]:
    end = start
    while end < len(sentences) and links > 0:
        links -= sum(word.label is not None for word in sentences[end])
        end += 1
    return sentences[start:end]
