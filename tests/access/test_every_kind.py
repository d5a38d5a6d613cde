"""Every kind of action takes its role, and refuses what belongs to another project."""

import copy

from rest_framework import serializers

from annotate.api.fields import ProjectRow
from annotate.api.kind import KINDS
from tests.access.world import ROLES

NOT_IDS = {"version", "homograph", "depth", "expected", "word2_within", "word3_within", "word4_within"}


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*path, key))
    else:
        yield path, value


def replaced(body, path, value):
    body = holder = copy.deepcopy(body)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return body


def id_fields(field, path=()):
    if isinstance(field, serializers.Serializer):
        for name, inner in field.fields.items():
            yield from id_fields(inner, (*path, name))
    elif hasattr(field, "child"):
        yield from id_fields(field.child, (*path, 0))
    elif isinstance(field, ProjectRow | serializers.IntegerField) and path[-1] not in NOT_IDS:
        yield path


def test_every_kind_has_an_example_with_all_its_ids(own):
    for name, kind in KINDS.items():
        bodies = [body for each, _, body in own.actions() if each == name]
        given = {path for body in bodies for path, _ in leaves(body)}
        assert bodies and set(id_fields(kind())) <= given, f"Add {name} to World.actions."


def test_each_kind_takes_its_role(own):
    for kind, role, body in own.actions():
        assert KINDS[kind].need.name.lower() == role
        assert own.post(own.clients[ROLES[ROLES.index(role) - 1]], kind, **body).status_code == 403, kind


def test_another_projects_id_in_a_body_is_refused(own, other):
    """Even from someone who manages both, and in a body that is otherwise sound."""
    manager, faults = other.client(own.name("manager"), "manager"), []
    for (kind, _, body), (_, _, foreign) in zip(own.actions(), other.actions(), strict=True):
        sound = own.post(manager, kind, **body, preview=True)
        if sound.status_code != 200:
            faults.append((kind, sound.json()))
        for path, value in set(leaves(foreign)) - set(leaves(body)):
            if own.post(manager, kind, **replaced(body, path, value), preview=True).status_code not in (400, 409):
                faults.append((kind, path))
    assert faults == []
