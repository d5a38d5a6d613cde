import argparse
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand
from django.db import transaction

from annotate.api.authentication import issue_token
from annotate.models import Role
from annotate.projects import project_named
from annotate.teams.resets import reset_path
from models_engine.common.errors import InputError


class Command(BaseCommand):
    help = "Make an account, or give one more rights. Prints a link that sets the password, if it has none."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--admin", action="store_true", help="may make projects, and manages all of them")
        parser.add_argument("--project", metavar="SLUG", help="make the account a member of this project")
        parser.add_argument("--role", choices=Role.values, help="its role there (default: annotator)")
        parser.add_argument("--email", default="", help="where it can be sent a link to reset its password")
        parser.add_argument("--token", action="store_true", help="print a new API token as the last line")

    @transaction.atomic
    def handle(self, *args: Any, name: str, project: str | None, role: str | None, **options: Any) -> None:
        if role and not project:
            raise InputError("A role belongs to a project.", "Add --project SLUG.")
        user = _saved_account(name, options["email"], is_admin=options["admin"])
        if project:
            membership, _ = project_named(project).memberships.update_or_create(
                user=user, defaults={"role": role} if role else {}, create_defaults={"role": role or Role.ANNOTATOR}
            )
            self.stdout.write(f"{user} is {membership.role} in {project}.")
        if user.is_superuser:
            self.stdout.write(f"{user} is an admin.")
        if not user.has_usable_password():
            url = (settings.HEADWORD_URL or "http://127.0.0.1:8000") + reset_path(user)
            self.stdout.write(f"This link sets the password of {user}. It works once.\n{url}")
        if options["token"]:
            self.stdout.write(f"API token:\n{issue_token(user, 'command line')[1]}")


def _saved_account(name: str, email: str, *, is_admin: bool) -> User:
    name = User.normalize_username(name)
    user = User.objects.filter(username=name).first()
    if user is None:
        if twin := User.objects.filter(username__iexact=name).first():
            raise InputError(f"There is already an account “{twin}”.", "Spell it so, or choose another name.")
        user = User(username=name)
        user.set_unusable_password()
    user.email = email or user.email
    if is_admin:
        user.is_staff = user.is_superuser = True
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError(f"The account “{name}” cannot be made.", " ".join(error.messages)) from error
    user.save()
    return user
