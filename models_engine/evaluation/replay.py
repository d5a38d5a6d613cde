"""Train and rank for a simulation as the application does: by documents, and after any earlier works."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from models_engine.evaluation.annotator import stored
from models_engine.linking import Linker
from models_engine.linking.data import Candidate, Lexeme, Sentence, Word


class Replay:
    """`documents` names the document of each sentence that is replayed, and `earlier_documents` of each earlier one."""

    def __init__(
        self, documents: Sequence[str] = (), earlier: Sequence[Sentence] = (), earlier_documents: Sequence[str] = ()
    ) -> None:
        self._documents = documents
        self._drafts = {
            stored(label).entry: label for words in earlier for _, label in words if label and label.entry is None
        }
        self.earlier = [[Word(form, label and stored(label)) for form, label in words] for words in earlier]
        self.earlier_links = sum(word.label is not None for words in earlier for word in words)
        self._earlier_documents = [f"earlier {name}" for name in earlier_documents or [""] * len(earlier)]

    def dictionary(self, imported: Sequence[Lexeme]) -> list[Lexeme]:
        """With the drafts that the earlier works needed."""
        drafts = (Lexeme(name, label.lemma, pos=label.pos, added=True) for name, label in self._drafts.items() if name)
        return [*imported, *drafts]

    def fit(self, linker: Linker, text: Sequence[Sentence], dictionary: Sequence[Lexeme]) -> Linker:
        """`text` is all that is replayed, with the links made so far."""
        return linker.fit([*self.earlier, *text], dictionary, [*self._earlier_documents, *self._names(text)])

    def rank(
        self, linker: Linker, text: Sequence[Sentence], limit: int, start: int = 0, end: int | None = None
    ) -> list[list[list[Candidate]]]:
        """For the sentences of `text` from `start` to `end`, each on the evidence of its whole document."""
        names, ranked = self._names(text), []
        for name, places in groupby(range(len(text))[start:end], key=names.__getitem__):
            forms = Counter(word.form for words, its in zip(text, names, strict=True) if its == name for word in words)
            ranked += linker.rank([text[place] for place in places], limit, linker.survey(forms, name))
        return ranked

    def _names(self, text: Sequence[Sentence]) -> list[str]:
        return [f"replayed {name}" for name in self._documents or [""] * len(text)]
