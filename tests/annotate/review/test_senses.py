from annotate.models import Link
from tests.support.recorded import Recorded


def test_words_are_grouped_by_likely_sense_and_only_those_without_one_get_it(db):
    letter = Recorded("syc")
    client, entry, (eye, spring) = letter.client(), letter.entry(letter.twofold), letter.senses
    text = letter.add_text([f"{letter.cues[number % 2]} {letter.twofold}" for number in range(5)], "Next")
    words = [token.pk for token in letter.tokens(letter.twofold) if token.document == text]
    letter.act(letter.client("ben", "annotator"), "link", tokens=words, entry=entry.pk, tags="Number=Sing")
    assert [(each["id"], each["words"]) for each in letter.get(client, "review/senses/")["results"]] == [(entry.pk, 5)]
    groups = letter.get(client, f"review/senses/{entry.pk}/")["groups"]
    assert [(group["gloss"], group["tokens"]) for group in groups] == [("eye", words[::2]), ("spring", words[1::2])]

    letter.act(client, "give_sense", tokens=words[:1], sense=spring.pk)
    action = letter.act(client, "give_sense", tokens=[*words[:3], text.tokens.get(position=0).pk], sense=eye.pk)
    assert (action["words"], action["result"]["unchanged"]) == (2, 2)
    links = Link.objects.filter(token__in=words).order_by("token_id")
    assert [link.sense for link in links] == [spring, eye, eye, None, None]
    assert set(links.values_list("tags", "token__author__username")) == {("Number=Sing", "ben")}
    letter.undo(client, action)
    assert [link.sense for link in links.all()] == [spring, None, None, None, None]
