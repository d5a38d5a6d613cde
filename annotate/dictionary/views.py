from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.csrf import ensure_csrf_cookie

from annotate.access import Need, page, standing_of
from annotate.corpus.concordance import concordance_lines, word_url
from annotate.corpus.spellings import direction_of
from annotate.dictionary import browsing, usage
from annotate.dictionary.api import OccurrenceFilter, entry_view
from annotate.dictionary.articles import entry_articles
from annotate.dictionary.source_api import doubtful_articles, match_views, source_views
from annotate.linking.blind_drafts import hidden_drafts
from annotate.models import Document, Form, Link, Project, Token
from lexicon.models import Entry, EntryQuerySet, Status
from lexicon.search import search_entries
from lexicon.selectors import surviving_entries

_LINES_ON_A_PAGE = 50
_MATCHES_SHOWN = 100
_DOUBTFUL_ON_A_PAGE = 20
_LONGEST_QUERY = 200


def _entries(project: Project) -> EntryQuerySet:
    return Entry.objects.filter(dictionary=project.dictionary_id).defer("source")


def _text(request: HttpRequest, name: str) -> str:
    return request.GET.get(name, "").replace("\0", "").strip()[:_LONGEST_QUERY]


def _edge(request: HttpRequest, project: Project, name: str) -> Entry | None:
    pk = _text(request, name)
    return _entries(project).exclude(status=Status.BLIND).filter(pk=int(pk)).first() if pk.isdecimal() else None


@page(Need.PUBLIC)
@ensure_csrf_cookie
def browse(request: HttpRequest, project: Project) -> HttpResponse:
    query, drafts_only = _text(request, "q"), "drafts" in request.GET
    entries = _entries(project).live()
    drafts = entries.filter(status=Status.DRAFT)
    if query:
        matches = search_entries(project.dictionary, query, _MATCHES_SHOWN)
        leaf, ways = browsing.Leaf([entry for entry, _ in matches], False, False), [how for _, how in matches]
    else:
        start = project.dictionary.alphabet.sort_key(_text(request, "from"))
        edges = {name: _edge(request, project, name) for name in ("after", "before")}
        leaf = browsing.leaf(drafts if drafts_only else entries, start=start, **edges)
        ways = [""] * len(leaf.entries)
    counts, initials = browsing.link_counts(leaf.entries), browsing.initials(project.dictionary)
    context = {
        "query": query,
        "drafts_only": drafts_only,
        "doubtful": doubtful_articles(project).count(),
        "initials": initials,
        "direction": direction_of("".join(initials)),
        "leaf": leaf,
        "rows": [(entry, counts.get(entry.pk, 0), how) for entry, how in zip(leaf.entries, ways, strict=True)],
    }
    return render(request, "dictionary/browse.html", context)


@page(Need.PUBLIC)
@ensure_csrf_cookie
def entry_page(request: HttpRequest, project: Project, entry_id: int) -> HttpResponse:
    known = _entries(project).exclude(status=Status.PENDING).exclude(pk__in=hidden_drafts(project, request.user.pk))
    entry = get_object_or_404(known, pk=entry_id)
    if entry.status == Status.REMOVED:
        heir = surviving_entries([entry.pk]).get(entry.pk)
        return (
            redirect("entry", project.slug, heir.pk)
            if heir
            else render(request, "dictionary/removed.html", {"entry": entry})
        )
    chosen = OccurrenceFilter(data=request.GET)
    filters = chosen.validated_data if chosen.is_valid() else {}
    tokens = usage.occurrences(project, entry, **filters)
    is_outsider = standing_of(request) < Need.READER
    view, pages = entry_view(project, entry, for_outsider=is_outsider), Paginator(tokens, _LINES_ON_A_PAGE)
    sources = entry_articles(project, entry, for_outsider=is_outsider)
    if all(value == "" for name, value in filters.items() if name != "order"):
        pages.count = view["links"]  # Counting a common word's links once is enough.
    occurrences = pages.get_page(request.GET.get("page"))
    shown = list(occurrences)
    numbers = {sense["id"]: sense["number"] for sense in view["senses"]}
    senses = dict(Link.objects.filter(token__in=shown, entry=entry).values_list("token", "sense"))
    pinned = {line["token"] for line in view["examples"]}
    context = {
        "entry": entry,
        "view": view,
        **sources,
        "senses_are_an_articles": any(article["has_the_entrys_senses"] for article in sources["articles"]),
        "filters": filters,
        "form": Form.objects.filter(project=project, pk=filters.get("form", 0)).first(),
        "document": Document.objects.of(project).defer("source").filter(pk=filters.get("document", 0)).first(),
        "page": occurrences,
        "lines": [
            {**line, "sense": numbers.get(senses.get(line["token"]), ""), "is_pinned": line["token"] in pinned}
            for line in concordance_lines(project, shown, width=9)
        ],
    }
    return render(request, "dictionary/entry.html", context)


@page(Need.PUBLIC)
@ensure_csrf_cookie
def sources_page(request: HttpRequest, project: Project) -> HttpResponse:
    sources = source_views(project)
    context = {"sources": sources, "doubtful": sum(source["doubtful"] for source in sources)}
    return render(request, "dictionary/sources.html", context)


@page(Need.CURATOR)
@ensure_csrf_cookie
def matches_page(request: HttpRequest, project: Project) -> HttpResponse:
    shown = Paginator(doubtful_articles(project), _DOUBTFUL_ON_A_PAGE).get_page(request.GET.get("page"))
    context = {"page": shown, "matches": match_views(project, list(shown)), "doubtful": shown.paginator.count}
    return render(request, "dictionary/matches.html", context)


@page(Need.PUBLIC)
def passage(request: HttpRequest, project: Project, sentence_id: int) -> HttpResponse:
    """Where a citation leads."""
    words = Token.objects.of(project).filter(sentence=sentence_id, position__isnull=False)
    if not (first := words.only("document", "position").order_by("position").first()):
        raise Http404
    return redirect(word_url(project, first.document_id, first.position or 0))
