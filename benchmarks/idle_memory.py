"""The memory of `headword serve` with the sample project, summed over its processes. Linux only.

    python -m benchmarks.idle_memory [CHECKOUT ...]

RSS counts a page once for each process that shares it, and PSS once in all. PSS is what the machine gives up, but it
falls when other programs use the same libraries.
"""

import re
import sys
import tempfile
import time
from pathlib import Path

from tests.promises.scholar import PROJECT, Scholar
from tests.support import ROOT, wait_until
from tests.support.processes import Installation, Process

IDLE_SECONDS = 30
# Each over a new connection, so that both web processes get some.
READERS = 12


def report(server: Process, moment: str) -> None:
    rollups = [Path(f"/proc/{pid}/smaps_rollup").read_text(encoding="ascii") for pid in server.members()]
    rss, pss = (sum(map(int, re.findall(rf"\b{name}: +(\d+)", "".join(rollups)))) // 1024 for name in ("Rss", "Pss"))
    print(f"  {moment}: {len(rollups)} processes, RSS {rss} MB, PSS {pss} MB", flush=True)


def measure(installation: Installation) -> None:
    server = installation.start("serve", "--port", 0)
    installation.url = server.wait_for(r"at (http://\S+)/")[1]
    token = installation.run("add_user", "scholar", "--admin", "--token").stdout.split()[-1]
    Scholar(installation, token).ask("POST", "sample-project/")
    wait_until(lambda: not installation.sql("SELECT 1 FROM jobs_job WHERE finished_at IS NULL"), "training", 900)
    time.sleep(IDLE_SECONDS)
    report(server, "trained and idle")
    text = Scholar(installation, token).rows(f"{PROJECT}/documents/")[0]
    for _ in range(READERS):
        Scholar(installation, token).ask("GET", f"documents/{text['id']}/tokens/")
    report(server, "after reading")


if __name__ == "__main__":
    for checkout in [Path(name).resolve() for name in sys.argv[1:]] or [ROOT]:
        print(checkout.name)
        with tempfile.TemporaryDirectory() as folder:
            program = [sys.executable, checkout / "manage.py"]
            installation = Installation(Path(folder), program=program, PYTHONPATH=checkout)
            try:
                measure(installation)
            finally:
                for process in installation.processes:
                    process.kill()
