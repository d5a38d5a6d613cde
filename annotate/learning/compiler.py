"""Notice when Numba compiles, which takes seconds, as opposed to reading its disk cache."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def on_compilation(call: Callable[[], object]) -> Iterator[None]:
    """Any thread's compilation counts, as all wait for Numba's one lock."""
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            call()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
