"""A broker that is a folder, with a file for each message.

Kombu's own filesystem transport makes a message's file and then fills it, so a worker that polls often can take an
empty file and die of it, and on Windows it needs pywin32. This one needs no locks: a file is named once it is whole.

The methods with an underscore are those that `kombu.transport.virtual.AbstractChannel` asks every transport to write.
"""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils.json import dumps, loads


class Channel(virtual.Channel):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[no-untyped-call]
        self.folder = Path(self.connection.client.transport_options["data_folder_in"])
        self.folder.mkdir(exist_ok=True)

    def _put(self, queue: str, message: Any, **options: Any) -> None:
        draft = self.folder / f"{time.time_ns()}_{uuid.uuid4()}"
        try:
            draft.write_text(dumps(message), encoding="utf-8")
            draft.rename(f"{draft}.{queue}.msg")
        finally:
            draft.unlink(missing_ok=True)

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._messages(queue):
            try:
                content = path.read_bytes()
                path.unlink()
                return loads(content)
            except (FileNotFoundError, PermissionError):
                continue  # Another worker has taken it or, on Windows, has it open.
            except ValueError:
                continue  # A power cut left it empty.
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        messages = self._messages(queue)
        for path in messages:
            path.unlink(missing_ok=True)
        return len(messages)

    def _messages(self, queue: str) -> list[Path]:
        """Oldest first."""
        return sorted(path for path in self.folder.iterdir() if path.name.endswith(f".{queue}.msg"))


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "spool"
    # Celery declares a queue once for each process, and expects it to be known to the connections that follow.
    _state = virtual.BrokerState()

    def __init__(self, client: Any, **kwargs: Any) -> None:
        super().__init__(client, **kwargs)  # type: ignore[no-untyped-call]
        self.state = self._state
