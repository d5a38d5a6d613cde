"""Another person's work, in the middle of ours."""

from concurrent.futures import ThreadPoolExecutor

from django.db import connections


def meanwhile(work):
    """Do `work` now, on a connection of its own. It fails if it has to wait for a lock of ours."""

    def run():
        try:
            return work()
        finally:
            connections.close_all()

    thread = ThreadPoolExecutor(1)
    try:
        return thread.submit(run).result(timeout=30)
    finally:
        thread.shutdown(wait=False)
