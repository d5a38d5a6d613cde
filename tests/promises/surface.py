"""List what programs call from outside Python: routes, the fields of the API, commands and their flags.

It runs against any release, with that release's checkout first on PYTHONPATH. A line that ends in `!` is a demand on
the caller: a later release may drop such a line, and must add none to what was there. It must keep all others.
"""

import argparse
import re
from importlib import import_module


def surface():
    return sorted({*_routes(), *_api(), *_commands()})


def _address(pattern):
    return re.sub(r"<.*?>|\{.*?\}", "*", pattern)


def _routes(patterns=None, prefix="/"):
    from django.urls import URLResolver, get_resolver

    for route in get_resolver().url_patterns if patterns is None else patterns:
        if not isinstance(route, URLResolver):
            yield _address(f"{prefix}{route.pattern}")
        elif route.app_name != "admin":
            yield from _routes(route.url_patterns, f"{prefix}{route.pattern}")


def _api():
    from drf_spectacular.generators import SchemaGenerator

    schema = SchemaGenerator().get_schema(public=True)
    components = schema["components"]["schemas"]
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            yield (route := f"{method.upper()} {_address(path)}")
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "query":
                    yield from _argument(route, f"?{parameter['name']}", parameter.get("required"))
            for body in operation.get("requestBody", {}).get("content", {}).values():
                yield (takes := f"{route} takes")
                yield from _fields(takes, body["schema"], components, is_request=True)
            for status, response in operation["responses"].items():
                for body in response.get("content", {}).values() if status.startswith("2") else ():
                    yield from _fields(f"{route} gives", body.get("schema", {}), components, is_request=False)


def _fields(owner, schema, components, *, is_request, within=()):
    def inner(owner, schema, within=within):
        return _fields(owner, schema, components, is_request=is_request, within=within)

    if (name := schema.get("$ref", "").rpartition("/")[2]) and name not in within:
        yield from inner(owner, components[name], (*within, name))
    if kinds := schema.get("discriminator", {}).get("mapping"):
        for kind, reference in kinds.items():
            yield f"{owner} {kind}"
            yield from inner(f"{owner} {kind}", {"$ref": reference})
        return
    for part in [*schema.get("allOf", ()), *schema.get("oneOf", ()), *filter(None, [schema.get("items")])]:
        yield from inner(owner, part)
    for name, field in schema.get("properties", {}).items():
        yield from _argument(owner, name, is_request and name in schema.get("required", ()))
        yield from inner(f"{owner} {name}", field)
    if is_request:
        yield from (f"{owner} ={value}" for value in schema.get("enum", ()))


def _commands():
    from django.core.management import get_commands, load_command_class

    from headword.cli import standalone_commands

    for name in standalone_commands():
        parser = argparse.ArgumentParser()
        import_module(f"headword.commands.{name}").add_arguments(parser)
        yield from _flags(f"headword {name}", parser)
    for name, app in get_commands().items():
        if app.partition(".")[0] in ("headword", "annotate", "lexicon", "jobs"):
            parser = argparse.ArgumentParser()
            load_command_class(app, name).add_arguments(parser)
            yield from _flags(f"headword {name}", parser)


def _flags(command, parser):
    yield command
    positions = (f"#{number}" for number in range(1, 100))
    for action in parser._actions[1:]:
        for flag in action.option_strings or [next(positions)]:
            yield from _argument(command, flag, action.required)
            yield from (f"{command} {flag} ={choice}" for choice in action.choices or ())


def _argument(owner, name, is_required):
    yield f"{owner} {name}"
    if is_required:
        yield f"{owner} {name} !"


if __name__ == "__main__":
    import django

    django.setup()
    print(*surface(), sep="\n")
