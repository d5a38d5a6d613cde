from collections.abc import Iterator
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.csrf import ensure_csrf_cookie

from annotate.access import Need, account_of, page, standing_of
from annotate.models import Document, Project
from annotate.phrases import counted, listed
from annotate.transfer.api.exports import export_view
from annotate.transfer.api.recovery import ImportView, bin_of, binned_view, import_view, imports_of
from annotate.transfer.api.uploads import UploadView, upload_summary, upload_view
from annotate.transfer.downloads import DOWNLOADS
from formats import CORPUS_READERS, DICTIONARY_READERS
from formats.input.text_file import ENCODINGS
from formats.transliteration import TRANSLITERATIONS

_LISTED = 12
_TITLES_OFFERED = 1000
_PARTS_SHOWN_OPEN = 4
_READ_AS_STORED = ("sedra", "xlsx", "docx")
"""Formats whose encoding is not a matter of choice."""


def _titles(project: Project) -> list[tuple[int, str]]:
    return list(Document.objects.of(project).values_list("pk", "title")[:_TITLES_OFFERED])


@page(Need.READER)
@ensure_csrf_cookie
def files(request: HttpRequest, project: Project) -> HttpResponse:
    standing = standing_of(request)
    offered = {name: download for name, download in DOWNLOADS.items() if standing >= download.need}
    uploads = project.uploads.select_related("job").order_by("-pk")[: _LISTED if standing >= Need.MANAGER else 0]
    exports = project.exports.filter(author=account_of(request), content__in=offered).select_related("job")
    context: dict[str, Any] = {
        "uploads": list(map(upload_summary, uploads)),
        "downloads": sorted(offered.values(), key=lambda download: (download.need, not download.is_quick)),
        "exports": list(map(export_view, exports.order_by("-pk")[:_LISTED])),
        "titles": _titles(project),
        "dictionary_formats": [reader.label for reader in DICTIONARY_READERS.values()],
        "text_formats": [reader.label for reader in CORPUS_READERS.values()],
    }
    if standing >= Need.MANAGER:
        context |= _recovery(project, None if "all" in request.GET else _LISTED)
    return render(request, "transfer/files.html", context)


def _recovery(project: Project, most: int | None) -> dict[str, Any]:
    imports, binned = list(imports_of(project)[: most and most + 1]), list(bin_of(project)[: most and most + 1])
    return {
        "imports": [{**view, "brought": _brought(view)} for view in map(import_view, imports[:most])],
        "binned": list(map(binned_view, binned[:most])),
        "more_imports": imports[:most] != imports,
        "more_binned": binned[:most] != binned,
    }


def _brought(done: ImportView) -> str:
    counts = [
        (done["texts"], "text", "texts"),
        (done["entries"], "entry", "entries"),
        (done["corrections"], "corrected text", "corrected texts"),
    ]
    return listed(counted(*each) for each in counts if each[0]) or "nothing new"


@page(Need.MANAGER)
@ensure_csrf_cookie
def upload(request: HttpRequest, project: Project, upload_id: int) -> HttpResponse:
    shown = upload_view(get_object_or_404(project.uploads.select_related("job"), pk=upload_id))
    texts = shown["outcome"] and shown["outcome"]["texts"]
    context = {
        "upload": shown,
        "is_open": shown["stage"] in ("ready", "refused", "failed"),
        "parts": list(_parts(shown)),
        "has_lemmas": shown["choices"]["links"] != "gold" or bool(texts and (texts["linked"] or texts["waiting"])),
        "corrections": texts["corrections"] if texts else [],
        "titles": _titles(project),
        "transliterations": [(name, scheme.label) for name, scheme in TRANSLITERATIONS.items()],
    }
    return render(request, "transfer/upload.html", context)


def _parts(upload: UploadView) -> Iterator[dict[str, Any]]:
    """Each part beside what was found in it. After a failed preview, that may be of other choices, and is left out."""
    files = iter(upload["outcome"]["files"] if upload["outcome"] and upload["stage"] != "failed" else ())
    for part in upload["parts"]:
        file = next(files, None) if part["kind"] else None
        readers = DICTIONARY_READERS if part["kind"] == "dictionary" else CORPUS_READERS
        likely = [file["encoding"], *file["other_encodings"]] if file and file["other_encodings"] else []
        needs_a_look = bool(part["is_guess"] or likely or (file and file["error"]))
        found = file["format"] if file and part["kind"] == "dictionary" else ""
        chosen_columns = part["options"].get("columns")
        yield {
            **part,
            "file": file,
            "formats": [(reader.name, reader.label) for reader in readers.values()],
            "encoding": file and ENCODINGS.get(file["encoding"], file["encoding"]),
            "encodings": [(name, ENCODINGS.get(name, name)) for name in dict.fromkeys([*likely, *ENCODINGS])],
            "has_encoding": not file or file["format"] not in _READ_AS_STORED,
            "has_languages": found in ("lift", "tei", "wiktextract"),
            "may_lack_header": found in ("csv", "tsv", "xlsx") and bool(file and (file["error"] or chosen_columns)),
            "is_open": needs_a_look or len(upload["parts"]) <= _PARTS_SHOWN_OPEN,
        }
