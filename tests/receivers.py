"""A mail server, a webhook receiver and a shop's site, all on loopback."""

import json
import threading
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller
from standardwebhooks import Webhook

from tests.live.site import free_port

SECRET = "whsec_b25seSBmb3IgdGVzdHMgb25seSBmb3IgdGVzdHM="


class MailServer:
    def __init__(self):
        self.port, self.mails, self.refusal, self._controller = free_port(), [], "", None
        self.url = f"smtp://127.0.0.1:{self.port}"

    def start(self):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, server_hostname="localhost")
        self._controller.start()
        return self

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    async def handle_RCPT(self, server, session, envelope, address, options):
        if self.refusal:
            return self.refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.mails.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"

    def to(self, address):
        return [mail for recipients, mail in self.mails if recipients == [address]]


@contextmanager
def serving(handler):
    """Gives the port."""
    quiet = type("Quiet", (handler,), {"log_message": lambda *_: None})
    with ThreadingHTTPServer(("127.0.0.1", 0), quiet) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


class Receiver:
    """It gives the `answers` in turn, and then 200. At "hang" it says nothing until `wake` is set."""

    def __init__(self, *answers):
        self.answers, self.requests, self.taken, self.wake = list(answers), [], [], threading.Event()

    @contextmanager
    def running(receiver):
        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                answer = receiver.answers.pop(0) if receiver.answers else 200
                receiver.requests.append((self.path, self.headers.get("webhook-id"), body))
                Webhook(SECRET).verify(body, dict(self.headers))
                if answer == "hang":
                    receiver.wake.wait(120)
                    return
                if answer == 200:
                    receiver.taken.append(json.loads(body))
                with suppress(OSError):
                    self.send_response(answer)
                    self.send_header("Location", "/elsewhere")
                    self.end_headers()

            do_GET = do_POST

        with serving(Handler) as port:
            receiver.url = f"http://127.0.0.1:{port}/hook?for=varitab"
            yield receiver
            receiver.wake.set()


def pages(by_path):
    """A handler that serves this HTML."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html; charset=utf-8")
            self.end_headers()
            self.wfile.write(by_path.get(self.path, "").encode())

    return Handler
