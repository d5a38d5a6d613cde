"""The one place that decides who may do what. Every route states a `Rule`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import wraps
from typing import Any, cast

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import AnonymousUser, User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import OuterRef, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponseBase

from annotate.models import Membership, Project, Role
from db.database import LARGEST_ID
from db.prepared import Prepared, Slot, columns_of, instance
from lexicon.models import Dictionary

Visitor = User | AnonymousUser
View = Callable[..., HttpResponseBase]

_READING_METHODS = ("GET", "HEAD", "OPTIONS")

_PROJECT_LOOKUPS = {"slug": "slug", "document_id": "documents", "action_id": "actions"}
"""The parts of an address that can name a project. The first one present decides."""


class Need(IntEnum):
    """The least that a visitor must be. From `PUBLIC` up, the need is in the project that the address names."""

    ANYONE = 0
    ACCOUNT = 1
    ADMIN = 2
    PUBLIC = 10
    """A member, or anyone at all if the project is open for public reading."""
    READER = 11
    ANNOTATOR = 12
    CURATOR = 13
    MANAGER = 14

    @classmethod
    def of(cls, role: str) -> "Need":
        return cls[role.upper()]


@dataclass(frozen=True)
class Rule:
    read: Need
    write: Need

    def need(self, method: str | None) -> Need:
        return self.read if method in _READING_METHODS else self.write


class SignInRequired(Exception):
    pass


def standing(user: Visitor, project: Project) -> Need:
    """The highest need that `user` meets in `project`: `ANYONE` for an outsider."""
    roles = Membership.objects.filter(project=project, user=user.pk or 0).values_list("role", flat=True)
    return _standing(user, project, roles.first())


def _standing(user: Visitor, project: Project, role: str | None) -> Need:
    if isinstance(user, User) and user.is_active:
        if user.is_superuser:
            return Need.MANAGER
        if role:
            return Need.of(role)
    return Need.PUBLIC if project.is_public else Need.ANYONE


def require(held: Need, need: Need) -> None:
    if held < need:
        raise PermissionDenied(f"This needs the role of {need.name.lower()} in the project. Ask its manager.")


def visible_projects(user: Visitor) -> QuerySet[Project]:
    if not isinstance(user, User):
        return Project.objects.filter(is_public=True)
    if user.is_superuser:
        return Project.objects.filter(ready=True)
    own = Project.objects.filter(pk__in=user.memberships.values("project"), ready=True)
    return Project.objects.filter(is_public=True) | own


def may_reset_password(maker: User, user: User) -> bool:
    """A reset link gives its maker the account, so the account must reach nothing that its maker does not manage."""
    if not (maker.is_active and user.is_active):
        return False
    if maker.is_superuser:
        return True
    managed = set(maker.memberships.filter(role=Role.MANAGER).values_list("project", flat=True))
    reached = set(user.memberships.values_list("project", flat=True))
    return bool(reached) and reached <= managed and not (user.is_staff or user.is_superuser)


def admit(request: HttpRequest, user: Visitor, need: Need, address: Mapping[str, Any]) -> Project | None:
    """Let a request in, or raise. An outsider cannot tell a private project from one that does not exist."""
    if need < Need.PUBLIC:
        if need > Need.ANYONE and not user.is_authenticated:
            raise SignInRequired
        if need == Need.ADMIN and not user.is_superuser:
            raise PermissionDenied("Only an admin of this installation can do this.")
        return None
    project, held = _project_and_standing(address, user)
    if held < need and not user.is_authenticated:
        raise SignInRequired
    if project is None or held == Need.ANYONE:
        raise Http404
    require(held, need)
    vars(request).update(project=project, standing=held)
    return project


def standing_of(request: HttpRequest) -> Need:
    """What `admit` found this request's visitor to be in its project."""
    return cast(Need, getattr(request, "standing", Need.ANYONE))


def account_of(request: HttpRequest) -> User:
    """The user behind a request that a rule has already required to be signed in."""
    if not isinstance(request.user, User):
        raise SignInRequired
    return request.user


def _project_by(lookup: str) -> Prepared:
    role = Membership.objects.filter(project=OuterRef("pk"), user=Slot("user")).values("role")
    projects = Project.objects.filter(ready=True, **{lookup: Slot("name")}).order_by()
    return Prepared(projects.values_list(*columns_of(Project), *columns_of(Dictionary, "dictionary"), Subquery(role)))


_PROJECT_QUERIES = {part: _project_by(lookup) for part, lookup in _PROJECT_LOOKUPS.items()}


def _project_and_standing(address: Mapping[str, Any], user: Visitor) -> tuple[Project | None, Need]:
    if any(isinstance(part, int) and part > LARGEST_ID for part in address.values()):
        return None, Need.ANYONE
    name = next(name for name in _PROJECT_LOOKUPS if name in address)
    for *cells, role in _PROJECT_QUERIES[name](name=address[name], user=user.pk or 0):
        project = instance(Project, cells)
        project.dictionary = instance(Dictionary, cells[len(columns_of(Project)) :])
        return project, _standing(user, project, role)
    return None, Need.ANYONE


def page(read: Need, write: Need | None = None) -> Callable[[View], View]:
    """State a page's rule. A project's page is called with the project in place of its slug."""
    rule = Rule(read, read if write is None else write)

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, **address: Any) -> HttpResponseBase:
            try:
                project = admit(request, request.user, rule.need(request.method), address)
                if project is None:
                    return view(request, **address)
                address.pop("slug", None)
                return view(request, project, **address)
            except SignInRequired:
                return redirect_to_login(request.get_full_path())

        vars(guarded)["rule"] = rule
        return login_not_required(guarded)

    return guard
