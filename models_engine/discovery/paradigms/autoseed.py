"""Find stem changes in scheme clusters whose suffixes have swallowed the end of the stem (Klíč and Hana, 4.3).

The paper takes the vowels as given. Here Sukhotin's algorithm finds them, so that it works in any alphabet.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence

from models_engine.common import vowels as common_vowels
from models_engine.discovery.paradigms.paramor import SchemeCluster
from models_engine.discovery.paradigms.seed import SeedWord
from models_engine.discovery.paradigms.stem_changes import DeepStem


def find_vowels(words: Iterable[str]) -> frozenset[str]:
    return frozenset(common_vowels.find_vowels(words))


def hides_stem_change(suffixes: Collection[str], vowels: Collection[str]) -> bool:
    """True for ce, ek, ka, ky: one or two first consonants, and if one, a vowel that comes and goes before it."""
    ends = {suffix: _after_first_consonant(suffix, vowels) for suffix in suffixes}
    if not all(ends.values()):
        return False
    consonants = {suffix[end - 1] for suffix, end in ends.items()}
    return len(consonants) == 2 or (len(consonants) == 1 and any(suffix[0] in vowels for suffix in suffixes))


def autoseed(clusters: Sequence[SchemeCluster], stems: Sequence[DeepStem], vowels: Collection[str]) -> list[SeedWord]:
    """Move the boundary past the first consonant: mat + ce, ek, ka becomes matc/matek/matk + e / 0 / a."""
    clusters_with = Counter(suffix for cluster in clusters for suffix in cluster.suffixes)
    words = []
    for cluster in (cluster for cluster in clusters if hides_stem_change(cluster.suffixes, vowels)):
        for number in sorted(cluster.stems):
            variants: dict[str, set[str]] = defaultdict(set)
            for suffix, word in stems[number].items():
                if suffix in cluster.suffixes:
                    rest = suffix[_after_first_consonant(suffix, vowels) :]
                    variants[word.removesuffix(rest)].add(rest)
            if len(variants) > 1 and all(
                any(clusters_with[suffix] > (suffix in cluster.suffixes) for suffix in suffixes)
                for suffixes in variants.values()
            ):
                words.append(
                    SeedWord(tuple((stem, frozenset(suffixes)) for stem, suffixes in sorted(variants.items())))
                )
    return list(dict.fromkeys(words))


def _after_first_consonant(suffix: str, vowels: Collection[str]) -> int:
    return next((position for position, letter in enumerate(suffix, 1) if letter not in vowels), 0)
