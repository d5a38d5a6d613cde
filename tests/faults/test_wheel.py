"""The built wheel, in a new environment that has only what the wheel asks for, and nothing of the checkout."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
import requests
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT, wait_until


@pytest.fixture(scope="module")
def unpacked_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    [wheel] = folder.glob("*.whl")
    venv.create(folder / "environment", symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": folder / "environment"}))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(packages)
    return packages


@pytest.fixture(scope="module")
def dependencies(unpacked_wheel):
    """The distributions that pip would install with the wheel, by name."""
    [headword] = metadata.distributions(name="headword", path=[str(unpacked_wheel)])
    found, waiting = set(), [(headword, "")]
    while waiting:
        distribution, extra = waiting.pop()
        for required in map(Requirement, distribution.requires or ()):
            if required.marker is None or required.marker.evaluate({"extra": extra}):
                new = {(canonicalize_name(required.name), its) for its in ("", *required.extras)} - found
                waiting += [(metadata.distribution(name), its) for name, its in new]
                found |= new
    return {name: metadata.distribution(name) for name, _ in found}


@pytest.fixture(scope="module")
def program(unpacked_wheel, dependencies):
    """`headword` there. The dependencies are linked from this environment, so that no network is needed."""
    for distribution in dependencies.values():
        for name in {file.parts[0] for file in distribution.files} - {"..", "__pycache__"}:
            (unpacked_wheel / name).symlink_to(distribution.locate_file(name))
    return [unpacked_wheel.parents[2] / "bin" / "python", "-E", "-m", "headword"]


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in paths if not path.name.startswith(".")}


def test_the_wheel_carries_every_package_template_and_static_file(unpacked_wheel):
    packages = [path.parent.name for path in ROOT.glob("*/__init__.py") if path.parent.name != "benchmarks"]
    assert "annotate" in packages
    for package in packages:
        assert files_in(ROOT / package) - files_in(unpacked_wheel / package) == set()
    for assets in ("templates", "static"):
        assert files_in(ROOT / assets) == files_in(unpacked_wheel / "headword" / assets)


def test_every_dependency_is_pinned(dependencies):
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if line[0].isalpha()]
    assert {canonicalize_name(pin.name) for pin in pins if not pin.marker or pin.marker.evaluate()} == set(dependencies)


def test_even_an_import_inside_a_function_finds_its_package(unpacked_wheel, dependencies):
    def imported(path):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module

    [headword] = metadata.distributions(name="headword", path=[str(unpacked_wheel)])
    sources = [unpacked_wheel / file for file in headword.files if file.suffix == ".py"]
    needed = {module.partition(".")[0] for path in sources for module in imported(path)}
    given = {file.parts[0].partition(".")[0] for each in (headword, *dependencies.values()) for file in each.files}
    assert "numba" in needed
    assert needed - given - sys.stdlib_module_names == set()


@pytest.mark.parametrize(("database", "broker"), [("sqlite", "redis"), ("postgresql", "files")])
def test_the_wheel_serves_its_pages_and_does_a_job(program, database, broker, install, request):
    installation = install(program=program, HEADWORD_LOG_LEVEL="info")
    if database == "postgresql":
        installation.environment["DATABASE_URL"] = request.getfixturevalue("own_postgresql").new_database()
    else:
        shutil.copytree(request.getfixturevalue("_migrated_home"), installation.home)
    if broker == "redis":
        installation.environment["REDIS_URL"] = request.getfixturevalue("own_redis").url
    server = installation.serve()

    page = requests.get(installation.url, timeout=60)
    assets = re.findall(r'"(/static/[^"]+)"', page.text)
    assert {requests.get(installation.url + asset, timeout=60).status_code for asset in assets} == {200}

    installation.run("shell", "-v0", "-c", "import jobs; jobs.enqueue('refold', 'project:9', {'project': 9})")
    server.wait_for(r"(?s)jobs\.work\S+ received.*refold of \S+ is done")
    wait_until(lambda: installation.health()["broker"], "the workers to report")
    assert "Traceback" not in server.output
