"""What is usual in a language's writing: how its words are cut, which spellings match, and the order of its letters."""

from typing import NamedTuple


class Language(NamedTuple):
    name: str
    codes: str
    """Its ISO 639 codes, the one that BCP 47 prefers first."""
    apostrophe: str = ""
    """An answer to the question of this name in `formats.reading`, or "" to tell from the text."""
    interpunct: str = ""
    keeps_marks: bool = False
    """Its dots and accents make letters of their own, as ş and ā do, and no writer leaves them out."""
    replacements: str = ""
    """Letters that count as others, as `j=i v=u`."""
    alphabet: str = ""
    """In the notation of `lexicon.alphabet`."""


_GREEK = "α β γ δ ε ϝ ζ η θ ι κ λ μ ν ξ ο π ϙ ρ σ/ς τ υ φ χ ψ ω"
_HEBREW = "א ב ג ד ה ו ז ח ט י כ/ך ל מ/ם נ/ן ס ע פ/ף צ/ץ ק ר ש ת"
_SYRIAC = "ܐ ܒ ܓ ܕ ܗ ܘ ܙ ܚ ܛ ܝ ܟ ܠ ܡ ܢ ܣ/ܤ ܥ ܦ ܨ ܩ ܪ ܫ ܬ"
_MAYAN = "a b' ch ch' e h i j k k' l m n o p q q' r s t t' tz tz' u w x y '"

LANGUAGES = [
    Language(
        "Arabic",
        "ar ara arb",
        replacements="ى=ي",
        alphabet="ء ا ب ت/ة ث ج ح خ د ذ ر ز س ش ص ض ط ظ ع غ ف ق ك ل م ن ه و ي/ى",
    ),
    Language("Aramaic", "arc jpa tmr", alphabet=_HEBREW),
    Language("Armenian", "hy hye xcl", replacements="օ=աւ"),
    Language(
        "Azerbaijani",
        "az aze",
        "letter",
        keeps_marks=True,
        alphabet="a b c ç d e ə f g ğ h x ı i j k q l m n o ö p r s ş t u ü v y z",
    ),
    Language("Catalan", "ca cat", "elision", "joins"),
    Language("Church Slavonic", "cu chu", replacements="ѹ=у оу=у ꙋ=у ѡ=о і=и є=е ꙑ=ы"),
    Language("Coptic", "cop", alphabet="ⲁ ⲃ ⲅ ⲇ ⲉ ⲋ ⲍ ⲏ ⲑ ⲓ ⲕ ⲗ ⲙ ⲛ ⲝ ⲟ ⲡ ⲣ ⲥ ⲧ ⲩ ⲫ ⲭ ⲯ ⲱ ϣ ϥ ϧ ϩ ϫ ϭ ϯ"),
    Language(
        "Czech",
        "cs ces",
        keeps_marks=True,
        alphabet="a/á b c č d/ď e/é/ě f g h ch i/í j k l m n/ň o/ó p q r ř s š t/ť u/ú/ů v w x y/ý z ž",
    ),
    Language("English", "en eng", "letter"),
    Language("French", "fr fra", "elision", replacements="œ=oe æ=ae"),
    Language("Geʿez", "gez", interpunct="divides"),
    Language("German", "de deu", "letter"),
    Language("Gothic", "got", alphabet="a b d e f g h ƕ i j k l m n o p q r s t þ u w x z"),
    Language("Greek", "grc el ell gkm", alphabet=_GREEK),
    Language("Hawaiian", "haw", "letter", alphabet="a e i o u h k l m n p w ʻ"),
    Language("Hebrew", "he heb hbo", alphabet=_HEBREW),
    Language("Italian", "it ita", "elision"),
    Language("Kʼicheʼ", "quc", "letter", alphabet=_MAYAN),
    Language("Kaqchikel", "cak", "letter", alphabet=_MAYAN),
    Language(
        "Latin",
        "la lat",
        "elision",
        "divides",
        replacements="j=i v=u æ=ae œ=oe",
        alphabet="a b c d e f g h i/j k l m n o p q r s t u/v w x y z",
    ),
    Language(
        "Lithuanian",
        "lt lit",
        keeps_marks=True,
        alphabet="a/ą b c č d e/ę/ė f g h i/į/y j k l m n o p r s š t u/ų/ū v z ž",
    ),
    Language("Occitan", "oc oci pro", "elision", "joins"),
    Language(
        "Old English", "ang", replacements="ð=þ ƿ=w", alphabet="a æ b c d e f g h i k l m n o p r s t þ/ð u w x y"
    ),
    Language("Old French", "fro frm xno", "elision", replacements="j=i v=u"),
    Language("Old Irish", "sga mga", interpunct="joins", replacements="·="),
    Language(
        "Old Norse",
        "non",
        keeps_marks=True,
        replacements="ö=ǫ",
        alphabet="a á b d ð e é f g h i í j k l m n o ó p r s t u ú v x y ý z þ æ œ ǫ/ö ø",
    ),
    Language(
        "Persian",
        "fa fas pes",
        replacements="ى=ی ة=ه ە=ه",
        alphabet="آ ا ب پ ت ث ج چ ح خ د ذ ر ز ژ س ش ص ض ط ظ ع غ ف ق ک گ ل م ن و ه ی",
    ),
    Language("Qʼeqchiʼ", "kek", "letter", alphabet=_MAYAN),
    Language("Russian", "ru rus", keeps_marks=True, replacements="ё=е"),
    Language(
        "Sanskrit",
        "sa san",
        "letter",
        keeps_marks=True,
        replacements="ṁ=ṃ",
        alphabet="a ā i ī u ū ṛ ṝ ḷ e ai o au ṃ/ṁ ḥ "
        "k kh g gh ṅ c ch j jh ñ ṭ ṭh ḍ ḍh ṇ t th d dh n p ph b bh m y r l v ś ṣ s h",
    ),
    Language("Spanish", "es spa", alphabet="a b c d e f g h i j k l m n ñ o p q r s t u v w x y z"),
    Language("Syriac", "syc syr aii tru", alphabet=_SYRIAC),
    Language(
        "Turkish",
        "tr tur",
        "letter",
        keeps_marks=True,
        replacements="â=a î=i û=u",
        alphabet="a b c ç d e f g ğ h ı i j k l m n o ö p r s ş t u ü v y z",
    ),
    Language("Ukrainian", "uk ukr", "letter", keeps_marks=True),
    Language("Welsh", "cy cym", alphabet="a b c ch d dd e f ff g ng h i j l ll m n o p ph r rh s t th u w y"),
]
_BY_CODE = {code: language for language in LANGUAGES for code in language.codes.split()}

_APOSTROPHE_ONLY = {
    # A glottal stop, an ejective or a soft sign; in Dutch and Maltese, part of the word's spelling.
    "letter": "ay be br gn ha mam mt nl nv om qu quz sm so sw to ty tzh tzj tzo uz yua",
    "elision": "co frp fur lij lmo nap pms rm scn vec wa",
}
_BY_CODE |= {code: Language("", code, role) for role, codes in _APOSTROPHE_ONLY.items() for code in codes.split()}
_UNKNOWN = Language("", "")


def usual_in(code: str) -> Language:
    """Nothing is known of a language in another script than its own, as `ar-Latn` is."""
    language, *subtags = code.lower().replace("_", "-").split("-")
    if any(len(subtag) == 4 and subtag.isalpha() for subtag in subtags):
        return _UNKNOWN
    return _BY_CODE.get(language, _UNKNOWN)
