"""The web server: Granian, running the WSGI application."""

import argparse
import errno
import gc
import ipaddress
import socket
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.conf import settings
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels
from granian.server import Server

from headword import environment
from headword.server.supervisor import die_with_parent
from models_engine.common.errors import InputError

# A request that waits for the database holds a thread, and each thread holds a connection.
THREADS_FOR_EACH_PROCESS = 8
# A save holds its project's lock, and after each query waits this long for a thread that is ranking. Python's is 5 ms.
_SWITCH_SECONDS = 0.0002
# A page of suggestions is some ten thousand objects that die together. Python would collect after every 700.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


@dataclass(frozen=True)
class Address:
    host: str
    port: int

    @property
    def url(self) -> str:
        """Where a browser on this machine finds the server."""
        host = self._local_host
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"

    @property
    def _local_host(self) -> str:
        return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host)

    def answers(self) -> bool:
        try:
            socket.create_connection((self._local_host, self.port), timeout=1).close()
        except OSError:
            return False
        return True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s; 0 takes any free port")
    parser.add_argument("--processes", type=int, default=2, help="web server processes (default: %(default)s)")


def free_address(host: str, port: int) -> Address:
    """Check that no one listens there. Granian would share a port with another Granian, and say nothing."""
    if not 0 <= port <= 65535:
        raise InputError(f"There is no port {port}.", "Give --port a number from 1 to 65535.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.create_server((host, port), family=family) as trial:
            return Address(*trial.getsockname()[:2])
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            cure = f"Stop the program that listens there, or choose another with --port {port % 65535 + 1}."
            raise InputError(f"Port {port} is in use.", cure) from error
        if error.errno == errno.EACCES:
            raise InputError(f"You may not listen on port {port}.", "Choose one above 1023 with --port.") from error
        cure = "Give --host an address of this machine, such as 127.0.0.1, or 0.0.0.0 for all of them."
        raise InputError(f"Headword cannot listen on {host}.", cure) from error


def greeting(address: Address) -> str:
    # A spawned web process imports this module before Django is set up.
    from headword.accounts import first_account

    url = settings.HEADWORD_URL or address.url
    lines = [f"Headword is running at {url}/ (Ctrl+C stops it).", f"Its data is in {settings.HEADWORD_HOME}."]
    if path := first_account.link_path():
        lines.append(f"\nOpen this link to make the first account. It works once.\n\n    {url}{path}\n")
    return "\n".join(lines)


def run(address: Address, processes: int) -> None:
    Server(
        "headword.wsgi:application",
        address=address.host,
        port=address.port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=processes,
        blocking_threads=THREADS_FOR_EACH_PROCESS,
        blocking_threads_idle_timeout=600,
        respawn_failed_workers=True,
        workers_kill_timeout=2,
        log_level=LogLevels.error,
    ).serve(target_loader=partial(_load_application, address), wrap_loader=False)


def _load_application(address: Address) -> Callable[..., Any]:
    die_with_parent()
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from headword.wsgi import application

    is_named = settings.HEADWORD_URL or environment.text("HEADWORD_ALLOWED_HOSTS")
    # A server that is opened to the network but given no name answers to whichever name reaches it.
    settings.ALLOWED_HOSTS.append(address.host if is_named or ipaddress.ip_address(address.host).is_loopback else "*")
    return application
