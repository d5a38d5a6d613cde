"""The inflectional lexicon: attested forms, a scholar's corrections, and predictions for every other cell."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, Self

from models_engine.classes.knowledge import Knowledge
from models_engine.classes.paradigm_types import ParadigmType, TypeIndex, split_into_types
from models_engine.classes.results import ClassCell, InflectionalClass, ParadigmCell
from models_engine.classes.segmentation import Cut
from models_engine.classes.tables import Cells, Table, features_of, spelling_of
from models_engine.classes.templates import ROOT_SHAPES, RootShape, notation
from models_engine.classes.type_model import Method, Settings, TypeModel
from models_engine.common.errors import InputError
from models_engine.common.tables import Inflection

_FORMAT = 2
_LONGEST_WORD = 100  # Anything longer is kept as attested, but teaches nothing.


class InflectionalLexicon:
    """Learns inflectional classes from tagged words, and gives any lemma's full paradigm.

    `citation` names the cell that the lemma fills, for all parts of speech or for each; without it, it is inferred.
    `method="paper"` inflects by the classes alone; `"analogy"` weighs that form against analogies between cells.
    `pattern_letters` is `""` for none, a scholar's letters, or None for the empirical choice, as is `root_shape`.
    """

    def __init__(
        self,
        *,
        citation: str | Mapping[str, str] | None = None,
        method: Method = "analogy",
        pattern_letters: str | None = None,
        root_shape: RootShape | None = None,
        knowledge: Knowledge | None = None,
    ) -> None:
        if method not in ("analogy", "paper"):
            raise InputError(f"There is no method {method!r}.", "Choose analogy or paper.")
        if root_shape not in (None, *ROOT_SHAPES):
            raise InputError(f"There is no root shape {root_shape!r}.", "Choose letters or syllable.")
        self.citation, self.method, self.knowledge = citation, method, knowledge or Knowledge()
        self.pattern_letters, self.root_shape = pattern_letters, root_shape
        self._attested: dict[str, dict[str, dict[str, int]]] = {}
        self._corrected: dict[str, Table] = {}
        self._part_of: dict[str, str] = {}
        self._models: dict[ParadigmType, TypeModel] = {}
        self._types = TypeIndex({})

    def fit(
        self,
        rows: Iterable[Inflection] | Mapping[Inflection, int],
        *,
        parts_of_speech: Mapping[str, str] | None = None,
        corrections: Iterable[Inflection] = (),
        cuts: Mapping[Inflection, Cut] | None = None,
    ) -> Self:
        """Learn from tokens or their counts. A correction overrides its cell, and teaches as an attested form does."""
        self._attested, self._corrected = {}, {}
        for (lemma, form, tags), count in sorted(Counter(rows).items(), key=lambda item: (-item[1], item[0])):
            if spelling_of(lemma) and form and tags and count > 0:
                self._attested.setdefault(lemma, {}).setdefault(tags, {})[form] = count
        cells = Cells(tags for table in self._attested.values() for tags in table)
        for lemma, form, tags in corrections:
            if spelling_of(lemma) and tags:
                self._corrected.setdefault(lemma, {})[cells.resolve(tags)] = form
        self._part_of = dict.fromkeys([*self._attested, *self._corrected], "") | dict(parts_of_speech or {})
        by_part: dict[str, dict[str, Table]] = defaultdict(dict)
        for lemma in dict.fromkeys([*self._attested, *self._corrected]):
            if len(spelling_of(lemma)) <= _LONGEST_WORD:
                by_part[self._part_of[lemma]][lemma] = self.known_forms(lemma)
        tables = {
            paradigm_type: own
            for part in by_part
            for paradigm_type, own in split_into_types(part, by_part[part]).items()
        }
        if not tables and self.knowledge.iconic_classes:
            tables = {ParadigmType(part): {} for part, _ in Counter(self._part_of.values()).most_common(1) or [("", 0)]}
        self._types = TypeIndex({lemma: paradigm_type for paradigm_type in tables for lemma in tables[paradigm_type]})
        knowledge = _share_out(self.knowledge, tables)
        self._models = {
            paradigm_type: TypeModel.learn(
                tables[paradigm_type], cuts or {}, self._settings(paradigm_type, tables, knowledge[paradigm_type])
            )
            for paradigm_type in sorted(tables)
        }
        return self

    def inflect(self, lemma: str, tags: str) -> str:
        return self.cell(lemma, tags).form

    def cell(self, lemma: str, tags: str, pos: str | None = None) -> ParadigmCell:
        model = self._model(lemma, pos, tags)
        tags = model.cells.resolve(tags) if model else tags
        forms = self._attested.get(lemma, {}).get(tags, {})
        count = sum(forms.values())
        if tags in self._corrected.get(lemma, ()):
            form = self._corrected[lemma][tags]
            return ParadigmCell(tags, form, "corrected", count, 1.0, tuple(other for other in forms if other != form))
        if forms:
            form, *variants = self._by_preference(lemma, forms, is_citation=bool(model and tags == model.citation))
            return ParadigmCell(tags, form, "attested", count, 1.0, tuple(variants))
        if model is None or len(spelling_of(lemma)) > _LONGEST_WORD:
            return ParadigmCell(tags, spelling_of(lemma), "predicted", confidence=None)
        if tags == model.citation:
            return ParadigmCell(tags, spelling_of(lemma), "citation")
        form, confidence = model.predict(lemma, tags)
        return ParadigmCell(tags, form, "predicted", confidence=confidence)

    def paradigm(self, lemma: str, pos: str | None = None, limit: int | None = None) -> list[ParadigmCell]:
        """The lemma's cells, commonest first: all its own, and predictions for the first `limit` (None: all)."""
        model = self._model(lemma, pos)
        common = model.cells.in_order[:limit] if model else []
        own = [*self._attested.get(lemma, ()), *self._corrected.get(lemma, ())]
        return [self.cell(lemma, tags, pos) for tags in dict.fromkeys([*common, *own])]

    def alternatives(self, lemma: str, tags: str, pos: str | None, newer: Table) -> dict[str, float]:
        """Predictions for a cell with their probabilities, best first. `newer` forms of the lemma count at once."""
        model = self._model(lemma, pos, tags)
        if model is None or len(spelling_of(lemma)) > _LONGEST_WORD:
            return {spelling_of(lemma): 0.0}
        return model.alternatives(lemma, model.cells.resolve(tags), newer)

    def is_citation(self, lemma: str, tags: str, pos: str | None = None) -> bool:
        model = self._model(lemma, pos, tags)
        return bool(model and model.cells.resolve(tags) == model.citation)

    def same_stem(self, lemma: str, tags: str, pos: str | None = None) -> Mapping[str, float]:
        """For each other cell, the share of the classes in which it has the stem of this one."""
        model = self._model(lemma, pos, tags)
        return model.classes.completion.soft_zone(tags) if model else {}

    def known_forms(self, lemma: str) -> Table:
        """The corrected or else commonest form of each of its cells, the commonest cells first."""
        commonest = {tags: next(iter(forms)) for tags, forms in self._attested.get(lemma, {}).items()}
        forms = commonest | self._corrected.get(lemma, {})
        return {tags: form for tags, form in forms.items() if 0 < len(form) <= _LONGEST_WORD}

    def known_cells(self, pos: str) -> tuple[dict[str, list[str]], list[str]]:
        """Each lemma's attested and corrected cells; and the cells of the iconic classes."""
        models = [model for paradigm_type, model in self._models.items() if paradigm_type.part_of_speech == pos]
        cells = {lemma: list(self.known_forms(lemma)) for model in models for lemma in model.tables}
        iconic = [
            tags for model in models for each in model.classes.classes if each.iconic_names for tags in each.cells
        ]
        return cells, list(filter(None, iconic))

    def classes(self) -> list[InflectionalClass]:
        """Every class, by part of speech and then the largest first."""
        found = [
            self._describe(paradigm_type, index)
            for paradigm_type, model in self._models.items()
            for index in range(len(model.classes.classes))
        ]
        return sorted(found, key=lambda each: (each.part_of_speech, -len(each.members)))

    def class_of(self, lemma: str, pos: str | None = None) -> InflectionalClass | None:
        """The lemma's class or, for a lemma with no forms, the class by which it would be inflected."""
        paradigm_type = self._type_of(lemma, pos)
        index = self._models[paradigm_type].classes.place(lemma)[0] if paradigm_type else None
        return self._describe(paradigm_type, index) if paradigm_type and index is not None else None

    def learned_settings(self) -> dict[str, dict[str, str]]:
        """The `citation`, `pattern_letters` and `root_shape` in use, under names like `VERB` or `NOUN Gender=Fem`."""
        return {
            str(paradigm_type): {
                "citation": model.citation,
                "pattern_letters": model.classes.stems.pattern_letters,
                "root_shape": model.classes.stems.shape,
            }
            for paradigm_type, model in self._models.items()
        }

    def to_json(self) -> dict[str, Any]:
        """What is needed to predict. The order of keys matters, so store it as text and not as PostgreSQL's jsonb."""
        return {
            "format": _FORMAT,
            "method": self.method,
            "attested": self._attested,
            "corrected": self._corrected,
            "parts_of_speech": self._part_of,
            "models": [[*paradigm_type, model.to_json()] for paradigm_type, model in self._models.items()],
        }

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        if saved.get("format") != _FORMAT:
            raise InputError("This lexicon was saved by another release.", "Train it again.")
        lexicon = cls(method=saved["method"])
        lexicon._attested, lexicon._corrected = saved["attested"], saved["corrected"]
        lexicon._part_of = saved["parts_of_speech"]
        lexicon._models = {
            ParadigmType(part, marks): TypeModel.from_json(model) for part, marks, model in saved["models"]
        }
        lexicon._types = TypeIndex(
            {lemma: paradigm_type for paradigm_type, model in lexicon._models.items() for lemma in model.tables}
        )
        return lexicon

    @staticmethod
    def _by_preference(lemma: str, forms: Mapping[str, int], is_citation: bool) -> list[str]:
        headword = spelling_of(lemma) if is_citation else None
        return sorted(forms, key=lambda form: (-forms[form], form != headword))

    def _settings(self, paradigm_type: ParadigmType, types: Iterable[ParadigmType], knowledge: Knowledge) -> Settings:
        citation = (
            self.citation.get(paradigm_type.part_of_speech) if isinstance(self.citation, Mapping) else self.citation
        )
        inherent = {
            f
            for other in types
            if other.part_of_speech == paradigm_type.part_of_speech
            for f in features_of(other.inherent)
        }
        if citation and inherent:
            citation = ";".join(sorted(features_of(citation) - inherent | features_of(paradigm_type.inherent)))
        return Settings(self.method, citation, bool(inherent), self.pattern_letters, self.root_shape, knowledge)

    def _type_of(self, lemma: str, pos: str | None, tags: str = "") -> ParadigmType | None:
        part = self._part_of.get(lemma) if pos is None else pos
        types = [paradigm_type for paradigm_type in self._models if part in (None, paradigm_type.part_of_speech)]
        having_tags = [paradigm_type for paradigm_type in types if tags and tags in self._models[paradigm_type].cells]
        return self._types.likeliest(lemma, having_tags or types) if types else None

    def _model(self, lemma: str, pos: str | None, tags: str = "") -> TypeModel | None:
        paradigm_type = self._type_of(lemma, pos, tags)
        return self._models[paradigm_type] if paradigm_type else None

    def _describe(self, paradigm_type: ParadigmType, index: int) -> InflectionalClass:
        model = self._models[paradigm_type]
        partial = model.classes.classes[index]
        members = sorted(partial.lemmas, key=lambda lemma: (-len(self._attested.get(lemma, ())), lemma))

        def cells() -> tuple[ClassCell, ...]:
            return tuple(
                ClassCell(tags, notation(model.classes.completion.cell(index, tags)), tags in partial.cells)
                for tags in model.cells.in_order
            )

        name = ", ".join(partial.iconic_names) or spelling_of(members[0])
        iconic = bool(partial.iconic_names)
        return InflectionalClass(name, paradigm_type.part_of_speech, partial.suppletive, iconic, tuple(members), cells)


def _share_out(
    knowledge: Knowledge, tables: Mapping[ParadigmType, Mapping[str, Table]]
) -> dict[ParadigmType, Knowledge]:
    """Give each iconic class and zone to the paradigm type that attests most of its cells."""
    cells = {
        paradigm_type: Cells(tags for table in tables[paradigm_type].values() for tags in table)
        for paradigm_type in sorted(tables, key=lambda paradigm_type: -len(tables[paradigm_type]))
    }

    def home(group: Iterable[str]) -> ParadigmType:
        return max(cells, key=lambda paradigm_type: sum(tags in cells[paradigm_type] for tags in group))

    return {
        paradigm_type: Knowledge(
            {name: table for name, table in knowledge.iconic_classes.items() if home(table) == paradigm_type},
            tuple(zone for zone in knowledge.hard_zones if home(zone) == paradigm_type),
        )
        for paradigm_type in cells
    }
