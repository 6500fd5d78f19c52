"""Real Varitab processes on loopback, and a client for them. The benchmarks use these too."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Sequence
from contextlib import suppress
from html import unescape
from http.cookiejar import CookieJar
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from configurator.runtime import processes

T = TypeVar("T")
ROOT = Path(__file__).parent.parent.parent
PASSWORD = "only for tests"
_INHERITED = ("PATH", "HOME", "LANG", "TMPDIR", "PGHOST", "PGUSER", "PGPASSWORD")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def eventually(check: Callable[[], T], seconds: float = 90) -> T:
    """Wait until `check` gives something true. The limit is only there to end a hang."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if result := check():
                return result
        time.sleep(0.05)
    raise TimeoutError(f"still not so after {seconds} seconds")


class Site:
    """One machine: a data folder, a port, and processes that can be started and killed one by one."""

    def __init__(self, **environment: str) -> None:
        self._folder = TemporaryDirectory(prefix="varitab-")
        self.folder, self.port = Path(self._folder.name), free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
        self.environment |= {"DATA_DIR": str(self.folder), "PORT": str(self.port), "WEB_PROCESSES": "1"} | environment
        self.command = [sys.executable, str(ROOT / "manage.py")]
        self.processes: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> "Site":
        return self

    def __exit__(self, error: object, *_: object) -> None:
        for name in list(self.processes):
            self.kill(name)
        if error:
            print(self.log, end="", file=sys.stderr)
        self._folder.cleanup()

    @property
    def log(self) -> str:
        path = self.folder / "log"
        return path.read_text() if path.exists() else ""

    def manage(self, *arguments: str | Path, quiet: bool = False) -> str:
        environment = self.environment | {"DJANGO_SUPERUSER_PASSWORD": PASSWORD}
        return subprocess.check_output(
            [*self.command, *map(str, arguments)],
            env=environment,
            text=True,
            cwd=self.folder,
            stderr=subprocess.DEVNULL if quiet else None,
        )

    def set_up(self, *models: Path) -> "Site":
        self.manage("migrate")
        self.manage("createsuperuser", "--no-input", "--username=admin", "--email=admin@example.com")
        for model in models:
            self.manage("import_model", model, "--publish")
        return self

    def start(self, *names: str) -> "Site":
        """Each name is "broker" or a command, such as "serve", "worker" or "run"."""
        for name in names:
            self.spawn(
                name, processes.broker(self.folder / "broker.sock") if name == "broker" else [*self.command, name]
            )
        if {"serve", "run"} & set(names):
            eventually(self._is_serving)
        return self

    def _is_serving(self) -> bool:
        if any(process.poll() is not None for process in self.processes.values()):
            raise RuntimeError(f"a process has stopped:\n{self.log}")
        return bool(Visitor(self).get("/healthz"))

    def spawn(self, name: str, command: Sequence[str]) -> None:
        with open(self.folder / "log", "a") as log:
            self.processes[name] = subprocess.Popen(
                command, env=self.environment, cwd=self.folder, stdout=log, stderr=log, process_group=0
            )

    def kill(self, name: str) -> None:
        process = self.processes.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGINT if name == "run" else signal.SIGKILL)
        process.wait(60)


class Visitor:
    """A browser's cookies and CSRF token, without the browser."""

    def __init__(self, site: Site) -> None:
        self.url, self.cookies = site.url, CookieJar()
        handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        self._opener = urllib.request.build_opener(*handlers)

    def fetch(self, path: str, data: bytes | None = None, **headers: str) -> bytes:
        request = urllib.request.Request(self.url + path, data, {k.replace("_", "-"): v for k, v in headers.items()})
        with self._opener.open(request, timeout=120) as response:
            return bytes(response.read())

    def get(self, path: str) -> str:
        """The page's visible text."""
        return _text(self.fetch(path))

    def post(self, path: str, upload: tuple[str, bytes] | None = None, **fields: str | list[str]) -> str:
        token = next(cookie.value or "" for cookie in self.cookies if cookie.name == "csrftoken")
        parts = [
            (f'name="{name}"', value.encode())
            for name, own in fields.items()
            for value in ([own] if isinstance(own, str) else own)
        ]
        parts += [(f'name="file"; filename="{upload[0]}"', upload[1])] if upload else []
        mark = b"--varitab-boundary"
        body = b"".join(
            b"%s\r\nContent-Disposition: form-data; %s\r\n\r\n%s\r\n" % (mark, n.encode(), d) for n, d in parts
        )
        kind = "multipart/form-data; boundary=varitab-boundary"
        return _text(self.fetch(path, body + mark + b"--\r\n", Content_Type=kind, X_CSRFToken=token))

    def sign_in(self, password: str = PASSWORD, username: str = "admin") -> "Visitor":
        self.get("/sign-in/")
        self.post("/sign-in/", username=username, password=password)
        return self

    def ask(self, slug: str, route: str = "configure", **question: Any) -> Any:
        data = json.dumps(question).encode()
        return json.loads(self.fetch(f"/api/v1/products/{slug}/{route}", data, Content_Type="application/json"))

    def wait_for(self, slug: str, words: str) -> None:
        eventually(lambda: words in self.get(f"/workbench/{slug}/"))


def _text(page: bytes) -> str:
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", page.decode())).split())
