"""Name a class as a grammar does: for a model word and the form that shows its endings, "rex, regis"."""

from collections.abc import Collection, Mapping, Sequence

from models_engine.classes import InflectionalClass, InflectionalLexicon
from models_engine.classes.edits import by_analogy
from models_engine.classes.tables import spelling_of
from models_engine.paradigms.categories import Categories, Features, is_clitic, is_nameless

_CITED_BY_GRAMMARS = ("gen. sg.", "gen. sg. masc.", "gen. sg. fem.", "gen. sg. neut.")


def principal_forms(lexicon: InflectionalLexicon, found: InflectionalClass) -> list[str]:
    """The best-attested member that is not a name and, if it attests one, its genitive or else its commonest form."""
    if not found.members:
        return []
    model = next((lemma for lemma in found.members if not lemma[:1].isupper()), found.members[0])
    headword = spelling_of(model)
    forms = {tags: form for tags, form in lexicon.known_forms(model).items() if form != headword}
    return [headword, forms[_most_telling(forms)]] if forms else [headword]


def is_like(principal: Sequence[str], headword: str, forms: Collection[str]) -> bool:
    """Whether a word bears its class’s name out. One with few forms may be in a class for want of any that differ."""
    if len(principal) == 1:
        return set(forms) <= {headword}
    return by_analogy(principal[0], principal[1], headword) in forms


def _most_telling(forms: Mapping[str, str]) -> str:
    categories = Categories(forms)

    def merit(features: Features) -> tuple[bool, bool]:
        named = categories.label(feature for feature in features.values() if not is_nameless(feature))
        return not any(map(is_clitic, features.values())), named in _CITED_BY_GRAMMARS

    return max(forms, key=lambda tags: merit(categories.of(tags)))
