"""A project that is large enough to train on, in either direction of script. Its texts are random words."""

import random

from tests.fixtures import Workshop

# Each word is a form, its headword and its gloss. The homograph's meaning follows from the cue before it.
LANGUAGES = {
    "la": {
        "plain": ["rex rex king", "regem rex king", "amat amo love", "legit lego read", "et et and", "urbem urbs city"],
        "cues": ["novus novus new", "civis civis citizen"],
        "homograph": ("liber", "book", "free"),
        "stranger": "zephyrus",
    },
    "syc": {
        "plain": ["ܓܒܪܐ ܓܒܪܐ man", "ܠܓܒܪܐ ܓܒܪܐ man", "ܪܚܡܘ ܪܚܡ love", "ܩܪܘ ܩܪܐ read", "ܐܦ ܐܦ and", "ܩܪܝܬܐ ܩܪܝܬܐ city"],
        "cues": ["ܐܡܪ ܐܡܪ say", "ܝܗܒ ܝܗܒ give"],
        "homograph": ("ܡܠܟܐ", "king", "counsel"),
        "stranger": "ܨܦܨܦܬܐ",
    },
}


class Chronicle(Workshop):
    """`gold` is linked throughout and `fresh` not at all. `right` has the right entry of each token."""

    def __init__(self, language="la"):
        from annotate.models import Token

        super().__init__("chronicle", language=language)
        words = LANGUAGES[language]
        self.homograph, self.stranger = words["homograph"][0], words["stranger"]
        self.plain, self.cues = ([word.split()[0] for word in words[kind]] for kind in ("plain", "cues"))
        rows = [word.split() for word in words["plain"] + words["cues"]]
        entries = {headword: gloss for _, headword, gloss in rows}
        self.add_entries([(headword, "noun", gloss) for headword, gloss in entries.items()])
        self.add_entries([(self.homograph, "noun", gloss) for gloss in words["homograph"][1:]])
        self.entry_of = {form: self.entry(headword) for form, headword, _ in rows}
        self.meanings = [self.entry(self.homograph, number) for number in (1, 2)]
        self._random = random.Random(1)
        self.gold = self.add_text([self.sentence(index) for index in range(90)], "Gold")
        strange = [f"{self.stranger} {form}" for form in self.plain[:2]]
        self.fresh = self.add_text([*(self.sentence(index) for index in range(18)), *strange], "Fresh")
        self.right, before = {}, None
        for pk, form in Token.objects.of(self.project).order_by("pk").values_list("pk", "form__text"):
            if form != self.stranger:
                self.right[pk] = self.entry_of.get(form) or self.meanings[self.cues.index(before)]
            before = form
        self.import_links({pk: self.right[pk] for pk in self.gold.tokens.values_list("pk", flat=True)})

    def sentence(self, index):
        words = self._random.choices(self.plain, k=4)
        words.insert(self._random.randrange(4), f"{self.cues[index % 3 == 0]} {self.homograph}")
        return " ".join(words)

    def import_links(self, entries):
        """Give tokens these entries as gold, with a stem and tags."""
        from annotate.linking.decisions import DECISIONS, reading
        from annotate.log.recorder import recording
        from annotate.models import Token

        forms = dict(Token.objects.filter(pk__in=entries).values_list("pk", "form__text"))
        gold = {"state": "linked", "origin": "imported", "author": None}
        with recording(self.project, None, "import") as log:
            links = {
                pk: [reading(each.pk, pos="NOUN", tags="Case=Nom", stem=forms[pk])] for pk, each in entries.items()
            }
            log.change(DECISIONS, {pk: {**gold, "action": log.action.pk, "links": links[pk]} for pk in entries})

    def in_text(self, document, form):
        return [token.pk for token in self.tokens(form) if token.document_id == document.pk]

    def form_id(self, form):
        return self.project.forms.get(text=form).pk

    def entries_of(self, tokens):
        from annotate.models import Link

        links = {link.token_id: link.entry for link in Link.objects.filter(token__in=tokens).select_related("entry")}
        return [links.get(pk) for pk in tokens]

    def get(self, client, route, **query):
        response = client.get(f"/api/v1/projects/{self.slug}/{route}", query)
        assert response.status_code == 200, response.json()
        return response.json()
