import threading
from pathlib import Path

import pytest
from kombu import Connection
from kombu.transport import virtual

import jobs
from jobs import broker, registry
from jobs.spool import Channel


@pytest.fixture
def spool(tmp_path):
    with Connection(
        transport="jobs.spool:Transport", transport_options={"data_folder_in": str(tmp_path)}
    ) as connection:
        yield connection


def test_the_spool_keeps_order_and_keeps_queues_apart(spool):
    imports, linker = spool.SimpleQueue("imports"), spool.SimpleQueue("linker")
    for number in range(3):
        imports.put(number)
    linker.put("train")
    assert [imports.get_nowait().payload for _ in range(3)] == [0, 1, 2]
    assert (imports.qsize(), linker.qsize()) == (0, 1)


def test_a_message_left_empty_by_a_power_cut_is_dropped(spool, tmp_path):
    (tmp_path / "0_cut.imports.msg").touch()
    imports = spool.SimpleQueue("imports")
    imports.put("whole")
    assert imports.get_nowait().payload == "whole"
    assert not list(tmp_path.glob("*.msg"))


def test_the_spool_overrides_only_what_kombu_asks_of_a_transport():
    private = {name for name in vars(Channel) if name.startswith("_") and not name.startswith("__")}
    overridden = {name for name in private if hasattr(virtual.Channel, name)}
    assert overridden == {"_get", "_put", "_purge", "_size"} <= vars(virtual.AbstractChannel).keys()


def test_a_queue_can_be_purged(spool):
    imports, linker = spool.SimpleQueue("imports"), spool.SimpleQueue("linker")
    for queue in (imports, imports, linker):
        queue.put("work")
    assert (imports.clear(), imports.qsize(), linker.qsize()) == (2, 0, 1)


def test_a_message_that_another_worker_has_open_is_left_to_it(spool, monkeypatch):
    def unlink_as_on_windows(path):
        raise PermissionError(path)

    imports = spool.SimpleQueue("imports")
    imports.put("once")
    with monkeypatch.context() as patch, pytest.raises(imports.Empty):
        patch.setattr(Path, "unlink", unlink_as_on_windows)
        imports.get_nowait()
    assert imports.get_nowait().payload == "once"


@pytest.mark.django_db
def test_the_broker_is_called_after_the_commit_and_never_waited_for(monkeypatch, django_capture_on_commit_callbacks):
    called, answer = threading.Event(), threading.Event()

    def hanging_broker(queue):
        called.set()
        answer.wait(30)

    monkeypatch.setattr(broker, "wake", hanging_broker)
    monkeypatch.setitem(registry.handlers, "count", registry.Handler(print, "imports", "count", None))
    with django_capture_on_commit_callbacks() as callbacks:
        jobs.enqueue("count", "project:1")
    [on_commit] = callbacks
    on_commit()
    assert called.wait(30)
    assert broker._sender.submit(int).done() is False
    answer.set()
