from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.core.validators import RegexValidator

from annotate.models import Project
from annotate.transfer import settings


def _script_input(**attributes: Any) -> dict[str, Any]:
    return {"class": "script", "dir": "auto", "spellcheck": "false", "autocomplete": "off", **attributes}


class _ProjectForm(forms.Form):
    name = forms.CharField(max_length=200, widget=forms.TextInput({"dir": "auto"}))
    description = forms.CharField(
        required=False, max_length=settings.LONGEST_DESCRIPTION, widget=forms.Textarea({"rows": 3, "dir": "auto"})
    )
    language = forms.CharField(
        required=False,
        max_length=35,
        validators=[RegexValidator(settings.LANGUAGE_CODE, settings.NOT_A_LANGUAGE_CODE)],
        help_text="Its code, such as syc (Syriac), grc (Ancient Greek) or la (Latin). Browsers choose fonts by it.",
    )
    uses_roots = forms.BooleanField(
        required=False, label="Words have roots", help_text="As in Syriac, Hebrew and Arabic."
    )


class NewProjectForm(_ProjectForm):
    slug = forms.SlugField(
        required=False,
        max_length=50,
        label="Short name",
        help_text="For addresses and commands: Latin letters, digits and hyphens. By default, from the name.",
    )

    start_from = forms.ChoiceField(
        required=False,
        label="Start from a project on this server",
        help_text="You get its dictionary, its settings and what was learned there, and none of its texts.",
    )
    starter = forms.FileField(
        required=False,
        label="Or from a starter file",
        widget=forms.FileInput({"accept": ".zip"}),
        help_text="A colleague makes one among the downloads on their project’s Files page.",
    )

    field_order = ["name", "slug"]

    def __init__(self, *args: Any, projects: Iterable[Project] = (), **options: Any) -> None:
        """`projects` are those that may be started from."""
        super().__init__(*args, **options)
        choices = [("", "None: start empty"), *((project.slug, project.name) for project in projects)]
        cast(forms.ChoiceField, self.fields["start_from"]).choices = choices

    def clean(self) -> None:
        if self.cleaned_data.get("start_from") and self.cleaned_data.get("starter"):
            raise forms.ValidationError("Start from a project or from a file, not from both.")

    def clean_slug(self) -> str:
        slug: str = self.cleaned_data["slug"]
        if Project.objects.filter(slug=slug).exists():
            raise forms.ValidationError("Another project has this short name.")
        return slug or settings.free_slug(self.cleaned_data.get("name", ""))


class SettingsForm(_ProjectForm):
    is_public = forms.BooleanField(
        required=False,
        label="Anyone may read it",
        help_text="The texts, links and dictionary, without signing in. Never suggestions, notes or names.",
    )
    case = forms.BooleanField(required=False, label="Ignore capitals")
    marks = forms.BooleanField(required=False, label="Ignore accents and vowel points")
    final_letters = forms.BooleanField(required=False, label="Take final letters, such as ς and ם, as ordinary ones")
    brackets = forms.BooleanField(required=False, label="Ignore an editor’s brackets and dots, as in pon[ti]fex")
    replacements = forms.CharField(
        required=False,
        label="Letters that count as others",
        widget=forms.TextInput(_script_input(dir="ltr")),
        help_text="Pairs apart by spaces, applied in order: j=i v=u æ=ae. With nothing after =, the sign is ignored.",
    )
    alphabet = forms.CharField(
        required=False,
        max_length=settings.LONGEST_ALPHABET,
        widget=forms.Textarea(_script_input(rows=2)),
        help_text="Letters in order, apart by spaces: a b c ch d. Write i/j for two spellings of one letter. "
        "Left empty, the dictionary is in the order of Unicode.",
    )
    word_signs = forms.CharField(
        required=False,
        max_length=50,
        label="Signs that belong to a word",
        widget=forms.TextInput(_script_input()),
        help_text="Such as an apostrophe, a hyphen or a maqaf. It holds for texts imported from now on.",
    )

    def __init__(self, project: Project, data: Any = None) -> None:
        current = settings.settings_of(project)
        pairs = " ".join(f"{old}={new}" for old, new in current["folding"]["replacements"])
        super().__init__(data, initial={**current, **current["folding"], "replacements": pairs})

    def clean_replacements(self) -> list[list[str]]:
        pairs = []
        for written in self.cleaned_data["replacements"].split():
            old, equals, new = written.rpartition("=")
            if not (old and equals) or max(len(old), len(new)) > settings.LONGEST_REPLACEMENT:
                raise forms.ValidationError(f"“{written[:50]}” is not a pair of letters. Write it as j=i.")
            pairs.append([old, new])
        if len(pairs) > settings.MOST_REPLACEMENTS:
            raise forms.ValidationError(f"Give at most {settings.MOST_REPLACEMENTS} pairs.")
        return pairs

    def wanted(self) -> dict[str, Any]:
        folding = {name: self.cleaned_data[name] for name in settings.FoldingRules.__annotations__}
        return {**self.cleaned_data, "folding": folding}
