import fcntl
import os
import secrets
import shlex
import signal
import socket
import subprocess
import tempfile
import time
from argparse import ArgumentParser
from contextlib import ExitStack, closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import connections

from catalog.syntax.problems import ModelError
from catalog.worker import examples, importing
from configurator.runtime import processes
from configurator.runtime.children import Children
from configurator.runtime.environment import bracketed, host, own_host, port

_VARITAB = [*processes.PYTHON_M, "configurator"]
_MAX_SOCKET_PATH = 100


class Command(BaseCommand):
    help = "Migrate, load the examples, and run the web server, a worker and, without REDIS_URL, a broker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("models", nargs="*", type=Path, help="model files to load and publish, besides MODELS")

    def handle(self, *args: Any, **options: Any) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._interrupt)
        with ExitStack() as stack, suppress(KeyboardInterrupt):
            self._claim(stack)
            call_command("migrate", verbosity=0)
            self._load([*options["models"], *_listed(os.environ.get("MODELS", ""))])
            self._first_admin()
            connections.close_all()
            children = self._start(stack)
            self.stdout.write(f"Varitab is at http://{bracketed(own_host())}:{port()}/ (Ctrl-C stops it)")
            self.stdout.flush()
            while True:
                time.sleep(1)
                for name in children.restart_stopped():
                    self.stderr.write(f"The {name} stopped, and was started again.")

    @staticmethod
    def _interrupt(*_: Any) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN)  # a second Ctrl-C must not cut the shutdown short
        raise KeyboardInterrupt

    def _claim(self, stack: ExitStack) -> None:
        try:
            fcntl.flock(stack.enter_context(open(settings.DATA_DIR / "run.lock", "w")), fcntl.LOCK_EX | fcntl.LOCK_NB)  # noqa: SIM115
        except BlockingIOError:
            raise CommandError(f"Varitab is already running on {settings.DATA_DIR}") from None
        _check_address()

    def _load(self, models: list[Path]) -> None:
        marker = settings.DATA_DIR / "examples_loaded"
        if not marker.exists():
            examples.load_examples()
            marker.touch()
        for path in models:
            try:
                if importing.is_imported(path):
                    continue
            except ModelError as error:
                raise CommandError(str(error), returncode=2) from None
            self.stdout.write(f"Loading {path}")
            self.stdout.flush()
            # In a process of its own, so that this one does not keep the memory.
            command = [*_VARITAB, "import_model", "--publish", "--", str(path)]
            if status := subprocess.call(command, env=processes.child_environment()):
                raise CommandError(f"{path} was not published", returncode=status)

    def _first_admin(self) -> None:
        if not User.objects.exists():
            password = secrets.token_urlsafe(12)
            User.objects.create_superuser("admin", password=password)
            self.stdout.write(f"Sign in as admin with the password {password} (shown only this once)")
            self.stdout.flush()

    def _start(self, stack: ExitStack) -> Children:
        environment = processes.child_environment()
        children = Children(environment)
        if not environment.get("REDIS_URL"):
            path = settings.BROKER_SOCKET
            if len(os.fsencode(path)) > _MAX_SOCKET_PATH or quote(str(path)) != str(path):
                path = Path(stack.enter_context(tempfile.TemporaryDirectory())) / path.name
            environment["REDIS_URL"] = f"redis+socket://{path}"
            children.start("broker", processes.broker(path))
        stack.callback(children.stop)
        children.start("worker", [*_VARITAB, "worker"])
        children.start("web server", processes.web_server())
        while not _is_serving():
            if children.processes["web server"].poll() is not None:
                raise CommandError("the web server did not start")
            time.sleep(0.1)
        return children


def _check_address() -> None:
    """Any free port is tried first, so that a fault is blamed on the right setting."""
    family = socket.AF_INET6 if ":" in host() else socket.AF_INET
    try:
        socket.create_server((host(), 0), family=family).close()
    except (OSError, ValueError) as error:
        raise CommandError(f"cannot listen on the HOST {host()}; name an address of this machine ({error})") from None
    try:
        socket.create_server((host(), port()), family=family).close()
    except (OSError, ValueError, OverflowError) as error:
        raise CommandError(f"cannot listen on this PORT; choose another ({error})") from None


def _listed(models: str) -> list[Path]:
    """MODELS is a list separated by spaces, or one path that has spaces in it."""
    words = [models] if models and os.path.exists(models) else shlex.split(models)
    return [Path(word).expanduser() for word in words]


def _is_serving() -> bool:
    with suppress(OSError, HTTPException), closing(HTTPConnection(own_host(), port(), timeout=5)) as connection:
        connection.request("GET", "/healthz")
        return connection.getresponse().status == 200
    return False
