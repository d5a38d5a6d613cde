"""List a checkout's public names, with the parameters of each function.

python tests/promises/public_names.py CHECKOUT > tests/promises/released/COMMIT/names.txt
"""

import ast
import sys
from pathlib import Path

PACKAGES = ("headword", "annotate", "lexicon", "jobs", "db", "formats", "models_engine")


def public_names(checkout):
    for path in sorted(path for package in PACKAGES for path in (checkout / package).rglob("*.py")):
        parts = path.relative_to(checkout).with_suffix("").parts
        parts = parts[:-1] if parts[-1] == "__init__" else parts
        if "migrations" not in parts and not any(part.startswith("_") for part in parts):
            module = ".".join(parts)
            yield module
            yield from (f"{module}:{name}" for name in _defined(ast.parse(path.read_bytes()).body))


def _defined(body):
    for node in body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
            yield from ast.literal_eval(node.value) if isinstance(node.value, ast.List) else ()
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = (name.id for target in targets for name in ast.walk(target) if isinstance(name, ast.Name))
            yield from (name for name in names if not name.startswith("_"))
        elif isinstance(node, ast.FunctionDef) and (node.name == "__init__" or not node.name.startswith("_")):
            yield f"{node.name}({_parameters(node.args)})"
        elif isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            yield node.name
            yield from (f"{node.name}.{member}" for member in _defined(node.body))


def _parameters(arguments):
    """As `a,b=,*,c=`, where `=` marks one that may be left out."""
    positional = [argument.arg for argument in arguments.posonlyargs + arguments.args]
    required = len(positional) - len(arguments.defaults)
    names = [name + "=" * (place >= required) for place, name in enumerate(positional) if name not in ("self", "cls")]
    keywords = zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True)
    return ",".join(names + ["*"] * bool(arguments.kwonlyargs) + [k.arg + "=" * bool(d) for k, d in keywords])


if __name__ == "__main__":
    print(*dict.fromkeys(public_names(Path(sys.argv[1]))), sep="\n")
