"""Name a class as a grammar does: for a model word and the form that shows its endings, "rex, regis"."""

from collections.abc import Mapping

from models_engine.classes import InflectionalClass, InflectionalLexicon
from models_engine.classes.tables import spelling_of
from models_engine.paradigms.categories import Categories, Features, is_clitic, is_nameless

_CITED_BY_GRAMMARS = ("gen. sg.", "gen. sg. masc.", "gen. sg. fem.", "gen. sg. neut.")


def principal_forms(lexicon: InflectionalLexicon, found: InflectionalClass) -> list[str]:
    """The best-attested member's headword and, if it attests one, its genitive or else its commonest other form."""
    if not found.members:
        return []
    headword = spelling_of(found.members[0])
    forms = {tags: form for tags, form in lexicon.known_forms(found.members[0]).items() if form != headword}
    return [headword, forms[_most_telling(forms)]] if forms else [headword]


def _most_telling(forms: Mapping[str, str]) -> str:
    categories = Categories(forms)

    def merit(features: Features) -> tuple[bool, bool]:
        named = categories.label(feature for feature in features.values() if not is_nameless(feature))
        return not any(map(is_clitic, features.values())), named in _CITED_BY_GRAMMARS

    return max(forms, key=lambda tags: merit(categories.of(tags)))
