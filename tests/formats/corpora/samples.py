"""Write the same sentences of words in each format of texts. All words in these tests are model-written."""

from xml.sax.saxutils import escape, quoteattr


def _numbered(sentences):
    return enumerate(sentences, 1)


def _each(template, words):
    return "".join(template.format(text=escape(word), quoted=quoteattr(word), n=n) for n, word in _numbered(words))


def text(sentences):
    return "".join(f"Mark 1:{number}\t{' '.join(words)}\n" for number, words in _numbered(sentences))


def tei(sentences):
    lines = "".join(f"<l>{_each('<hi>{text}</hi> ', words)}<note>nota</note></l>" for words in sentences)
    return f"<TEI><teiHeader><title>T</title></teiHeader><text><body>{lines}</body></text></TEI>"


def osis(sentences):
    word = '<w lemma="lemma:a">{text}</w><note>nota</note> '
    verses = "".join(
        f'<verse osisID="Mark.1.{n}">{_each(word if n % 2 else "{text} ", words)}</verse>'
        for n, words in _numbered(sentences)
    )
    return f'<osis><osisText><header>H</header><div type="book" osisID="Mark">{verses}</div></osisText></osis>'


def usfm(sentences):
    verses = (
        f"\\v {n} " + "".join(f"\\w {word}|a\\w*\\f + nota\\f*\n" if n % 2 else f"{word} " for word in words)
        for n, words in _numbered(sentences)
    )
    return "\\id MRK\n\\rem nota\n\\c 1\n\\p\n" + "\n".join(verses)


def morphgnt(sentences):
    return "".join(f"0201{n:02} N- ----NSM- {w} {w} {w} a\n" for n, words in _numbered(sentences) for w in words)


def macula(sentences):
    def tree(verse, words):
        nodes = [f'<w ref="MRK 1:{verse}!{n}" after=" " lemma="a">{escape(w)}</w>' for n, w in _numbered(words)]
        return f"<sentence><p>{escape(' '.join(words))}</p><wg>{''.join(reversed(nodes))}</wg></sentence>"

    return f'<book id="MRK">{"".join(tree(*verse) for verse in _numbered(sentences))}</book>'


def proiel(sentences):
    token = '<token form={quoted} lemma="a" presentation-after=" "/><token empty-token-sort="P"/>'
    body = "".join(f"<sentence>{_each(token, words)}</sentence>" for words in sentences)
    return f'<proiel><source id="s"><title>T</title><div>{body}</div></source></proiel>'


def perseus(sentences):
    word = '<word form={quoted} lemma="a"/><word form="[0]" artificial="elliptic"/>'
    return f"<treebank>{''.join(f'<sentence>{_each(word, words)}</sentence>' for words in sentences)}</treebank>"


def tanzil(sentences):
    return "".join(f"1|{number}|{' '.join(words)}\n" for number, words in _numbered(sentences)) + "\n# nota\n"


def alto(sentences):
    lines = "".join(f"<TextLine>{_each('<String CONTENT={quoted}/><SP/>', words)}</TextLine>" for words in sentences)
    return f"<alto><Layout><Page><TextBlock>{lines}</TextBlock></Page></Layout></alto>"


def page(sentences):
    def equivalent(words):
        return f"<TextEquiv><Unicode>{escape(' '.join(words))}</Unicode></TextEquiv>"

    lines = "".join(
        f"<TextLine>{''.join(f'<Word>{equivalent([word])}</Word>' for word in words)}{equivalent(words)}</TextLine>"
        for words in sentences
    )
    return f"<PcGts><Page><TextRegion>{lines}{equivalent(sentences[0])}</TextRegion></Page></PcGts>"


def eaf(*tiers):
    """A tier is its attributes, then its annotations: (id, value, parent's id) or (id, value, start, end)."""

    def annotation(id, value, *place):
        tag = "REF_ANNOTATION" if len(place) == 1 else "ALIGNABLE_ANNOTATION"
        names = ["ANNOTATION_REF"] if len(place) == 1 else ["TIME_SLOT_REF1", "TIME_SLOT_REF2"]
        attributes = " ".join(f'{name}="{at}"' for name, at in zip(names, place, strict=True))
        content = f"<ANNOTATION_VALUE>{escape(value)}</ANNOTATION_VALUE>"
        return f'<ANNOTATION><{tag} ANNOTATION_ID="{id}" {attributes}>{content}</{tag}></ANNOTATION>'

    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="{second}" TIME_VALUE="{second}000"/>' for second in range(10))
    body = "".join(f"<TIER {tier}>{''.join(annotation(*row) for row in rows)}</TIER>" for tier, *rows in tiers)
    types = '<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="cut" CONSTRAINTS="Symbolic_Subdivision"/>'
    return f"<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER>{body}{types}</ANNOTATION_DOCUMENT>"


def elan(sentences):
    return eaf(
        ['TIER_ID="tx"', *((f"u{n}", " ".join(words), n, n + 1) for n, words in _numbered(sentences))],
        ['TIER_ID="ft" PARENT_REF="tx"', *((f"t{n}", "nota", f"u{n}") for n, _ in _numbered(sentences))],
    )


WRITERS = [text, tei, osis, usfm, morphgnt, macula, proiel, perseus, tanzil, alto, page, elan]
