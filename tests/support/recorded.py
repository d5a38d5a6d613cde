"""A project that records grammar, senses and parts, with enough model-written links to learn them."""

import random

from tests.fixtures import Workshop

# Each word is its own headword. A cue tells which sense the word of two senses has.
LANGUAGES = {
    "syc": {
        "nouns": {"ܡܠܟܐ": "king", "ܓܒܪܐ": "man", "ܒܝܬܐ": "house", "ܐܪܥܐ": "land", "ܟܬܒܐ": "book", "ܝܘܡܐ": "day"},
        "cues": {"ܚܙܐ": "see", "ܫܬܐ": "drink"},
        "twofold": ("ܥܝܢܐ", "eye; spring"),
        "clitics": {"ܘ": ("conjunction", "CCONJ", "and"), "ܒ": ("preposition", "ADP", "in")},
        "cuts": ["*", "ܘ *", "ܒ *", "ܘ ܒ *"],
    },
    "la": {
        "nouns": {"rex": "king", "uir": "man", "domus": "house", "terra": "land", "liber": "book", "dies": "day"},
        "cues": {"uidet": "see", "pugnat": "fight"},
        "twofold": ("acies", "gaze; battle line"),
        "clitics": {"que": ("conjunction", "CCONJ", "and")},
        "cuts": ["*", "* que"],
    },
}


class Recorded(Workshop):
    def __init__(self, language):
        from annotate.linking.decisions import DECISIONS, reading
        from annotate.log.recorder import recording

        super().__init__("recorded", language=language)
        words, chooser = LANGUAGES[language], random.Random(1)
        (self.twofold, glosses), self.cues, self.nouns = words["twofold"], list(words["cues"]), list(words["nouns"])
        rows = {word: ("noun", "NOUN", gloss) for word, gloss in (words["nouns"] | {self.twofold: glosses}).items()}
        rows |= {word: ("verb", "VERB", gloss) for word, gloss in words["cues"].items()} | words["clitics"]
        # Words that come once teach that a clitic also stands on words that are not known.
        alphabet = sorted(set("".join(self.nouns)) - set("".join(words["clitics"])))
        rare = ["".join(chooser.choices(alphabet, k=chooser.randint(4, 7))) for _ in range(60)]
        rows |= dict.fromkeys(rare, ("noun", "NOUN", "thing"))
        entries = {word: self.add_entry(word, pos, gloss) for word, (pos, _, gloss) in rows.items()}
        self.senses = list(entries[self.twofold].senses.all())

        def link(part, is_cut, number):
            sense = self.senses[number % 2].pk if part == self.twofold else None
            tags = "Number=Sing" if rows[part][1] == "NOUN" else ""
            return reading(entries[part].pk, sense, rows[part][1], tags, stem=part if is_cut else "")

        def noun():
            stem = rare.pop() if rare and chooser.random() < 0.4 else chooser.choice(self.nouns)
            return chooser.choice(words["cuts"]).replace("*", stem).split()

        sentences = [[noun(), [self.cues[number % 2]], [self.twofold], noun()] for number in range(80)]
        self.gold = self.add_text([" ".join(map("".join, sentence)) for sentence in sentences], "Gold")
        links = [[link(part, len(word) > 1, n) for part in word] for n, each in enumerate(sentences) for word in each]
        gold = {"state": "linked", "origin": "imported", "author": None, "action": None}
        tokens = self.gold.tokens.order_by("position").values_list("pk", flat=True)
        with recording(self.project, None, "import") as log:
            log.change(DECISIONS, {pk: gold | {"links": own} for pk, own in zip(tokens, links, strict=True)})
        self.record(grammar=True, senses=True, parts=True, keeps_to_tagset=False)

    def record(self, **what):
        self.act(self.client("manager"), "record", **what)
        self.project.refresh_from_db()

    def get(self, client, route, **query):
        response = client.get(f"/api/v1/projects/{self.slug}/{route}", query)
        assert response.status_code == 200, response.json()
        return response.json()
