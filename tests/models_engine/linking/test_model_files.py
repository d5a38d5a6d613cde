import io
import zipfile

import numpy as np
import pytest

from models_engine.common.storage import ModelFileError, read_model, write_model
from models_engine.linking import load_linker
from models_engine.linking.base import FILE_VERSION


@pytest.fixture
def path(tmp_path):
    write_model(tmp_path / "model", "toy", 2, {"word": "ܐܒܐ"}, {"part/weights": np.arange(5.0)})
    return tmp_path / "model"


def test_round_trip(path):
    stored = read_model(path, {"toy": 2})
    assert (stored.meta, stored.arrays["part/weights"].tolist()) == ({"word": "ܐܒܐ"}, [0, 1, 2, 3, 4])


@pytest.mark.parametrize(("versions", "problem"), [({"toy": 3}, "another release"), ({"linker": 2}, "another kind")])
def test_another_release_or_kind_is_refused(path, versions, problem):
    with pytest.raises(ModelFileError, match=f"{problem}.*Train the model again"):
        read_model(path, versions)


def test_no_damage_gives_a_wrong_model(path):
    whole = path.read_bytes()
    for place in range(len(whole)):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            try:
                stored = read_model(path, {"toy": 2})
            except ModelFileError:
                continue
            assert (stored.meta, stored.arrays["part/weights"].sum()) == ({"word": "ܐܒܐ"}, 10)


def test_a_pickle_is_never_loaded(path):
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], object))
    with zipfile.ZipFile(path) as archive:
        header = archive.read("model.json")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("model.json", header)
        archive.writestr("part/weights.npy", pickled.getvalue())
    with pytest.raises(ModelFileError):
        read_model(path, {"toy": 2})


def test_a_failed_write_leaves_the_old_model(path):
    with pytest.raises(ValueError, match="Object arrays"):
        write_model(path, "toy", 2, {}, {"bad": np.array([{}], object)})
    assert list(path.parent.iterdir()) == [path]
    assert read_model(path, {"toy": 2}).meta == {"word": "ܐܒܐ"}


def test_a_linker_with_parts_missing_is_refused(path):
    write_model(path, "linker", FILE_VERSION, {"model": "hybrid", "folding": {}, "state": {}}, {})
    with pytest.raises(ModelFileError, match="incomplete"):
        load_linker(path)
