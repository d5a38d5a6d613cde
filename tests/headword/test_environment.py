from concurrent.futures import ThreadPoolExecutor

import pytest

from headword import environment
from models_engine.common.errors import InputError


def test_each_data_folder_gets_one_key_of_its_own(tmp_path_factory):
    first, second = tmp_path_factory.mktemp("first"), tmp_path_factory.mktemp("second")
    with ThreadPoolExecutor(8) as pool:
        [key] = set(pool.map(environment.secret_key, [first] * 8))
    assert len(key) >= 50
    assert environment.secret_key(first) == key != environment.secret_key(second)


def test_a_key_from_the_environment_is_not_written_down(tmp_path, monkeypatch):
    monkeypatch.setenv("HEADWORD_SECRET_KEY", "shared by all machines")
    assert environment.secret_key(tmp_path) == "shared by all machines"
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "address", ["nonsense", "mysql://u:hunter2@localhost/db", "postgresql://u:hunter2@localhost:port/db", "postgres://"]
)
def test_a_bad_database_address_is_refused_without_showing_its_password(address, tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", address)
    with pytest.raises(InputError, match="DATABASE_URL") as raised:
        environment.database(tmp_path)
    assert "hunter2" not in str(raised.value)


def test_options_in_the_database_address_are_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgresql://localhost/db?sslmode=require&options=-c%20work_mem%3D8MB")
    options = environment.database(tmp_path)["OPTIONS"]
    assert options["sslmode"] == "require"
    assert options["options"].endswith("-c jit=off -c work_mem=8MB")


@pytest.mark.parametrize("address", ["localhost", "ftp://localhost", "https://", "https://localhost:x", "https://[::1"])
def test_a_bad_address_is_named(address, monkeypatch):
    monkeypatch.setenv("HEADWORD_URL", address)
    with pytest.raises(InputError, match="HEADWORD_URL"):
        environment.url("HEADWORD_URL", "https", "http")


def test_a_data_folder_that_cannot_be_made_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("HEADWORD_HOME", str(tmp_path / "file" / "data"))
    with pytest.raises(InputError, match="file/data: The data folder cannot be made"):
        environment.home()
