"""What the settings take from the environment and the data folder."""

import os
import secrets
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import dj_database_url

from models_engine.common.errors import InputError

PACKAGE = Path(__file__).resolve().parent
# A wheel carries `templates` and `static` inside this package; a checkout has them beside it.
IS_CHECKOUT = not (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE.parent if IS_CHECKOUT else PACKAGE


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    return text(name).lower() in ("1", "true", "yes", "on")


def url(name: str, *schemes: str) -> SplitResult | None:
    if not text(name):
        return None
    try:
        parts = urlsplit(text(name))
        if parts.scheme in schemes and parts.hostname and parts.port != 0:
            return parts
    except ValueError:
        pass
    raise InputError(f"{name} is not a valid address.", f"Write it as {schemes[0]}://host or {schemes[0]}://host:port.")


def home() -> Path:
    """The data folder, made if it is new."""
    default = ASSETS / "data" if IS_CHECKOUT else "~/.headword"
    folder = Path(text("HEADWORD_HOME") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The data folder cannot be made ({error.strerror}).",
            "Set HEADWORD_HOME to a folder that you may write to.",
            file=str(folder),
        ) from error
    return folder


def secret_key(folder: Path) -> str:
    """The key from the environment, or else the one kept in the data folder, made on first use."""
    if key := text("HEADWORD_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    if not path.exists():
        from filelock import FileLock

        # Processes that start together must end up with the same key, and never read half of one.
        with FileLock(folder / "secret-key.lock"):
            if not path.exists():
                with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=folder, delete=False) as draft:
                    draft.write(secrets.token_urlsafe(50))
                    draft.flush()
                    os.fsync(draft.fileno())
                Path(draft.name).replace(path)
    if key := path.read_text(encoding="utf-8", errors="replace").strip():
        return key
    raise InputError("The secret key is empty.", "Delete the file to have a new one made.", file=str(path))


def database(folder: Path) -> dict[str, Any]:
    lasting = {"CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}
    if not text("DATABASE_URL"):
        return lasting | {
            "ENGINE": "db.sqlite",
            "NAME": str(folder / "headword.sqlite3"),
            "OPTIONS": {
                # A deferred transaction that turns to writing fails at once when the file is busy; this kind waits.
                "transaction_mode": "IMMEDIATE",
                "timeout": 60,
                # With anything less than FULL, a power cut can take back a commit that was acknowledged.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON;"
                "PRAGMA cache_size=-32000",
            },
        }
    cure = "Write it as postgresql://user:password@host/database, or unset it to use SQLite."
    try:
        parsed: dict[str, Any] = dict(dj_database_url.parse(text("DATABASE_URL")))
    except ValueError as error:
        raise InputError("DATABASE_URL is not a valid address.", cure) from error
    if parsed["ENGINE"] != "django.db.backends.postgresql" or not parsed["NAME"]:
        raise InputError("DATABASE_URL does not name a PostgreSQL database.", cure)
    # Keepalives free the job locks of a machine that has vanished.
    server = "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=3"
    # Planning for a spinning disk reads every form to join a few thousand. Compiling a query costs more than it saves.
    server += " -c random_page_cost=1.1 -c jit=off"
    given = parsed.get("OPTIONS", {})
    options = {"connect_timeout": 5, "keepalives_idle": 30, **given, "options": f"{server} {given.get('options', '')}"}
    return parsed | lasting | {"OPTIONS": options}


def redis_url() -> str:
    address = text("REDIS_URL")
    if address.startswith("redis+socket://") or url("REDIS_URL", "redis", "rediss"):
        return address
    return ""
