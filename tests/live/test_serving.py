"""What stands between a browser and Django, and between Django and its broker."""

import json
import random
import re
import shutil
import socket
import ssl
import subprocess
import threading
from contextlib import closing, suppress
from http.client import HTTPConnection

import pytest

from catalog.worker.importing import EXAMPLES
from tests.live.site import ROOT, Site, eventually, free_port


def fetch(host, port, method, path, body=None, **headers):
    with closing(HTTPConnection(host, port, timeout=60)) as connection:
        connection.request(method, path, body, {name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def test_the_documented_nginx_snippet_carries_the_longest_links(tmp_path):
    if not (nginx := shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")):
        pytest.skip("nginx is not installed")
    names, rng = [f"T{number}" for number in range(45)], random.Random(0)
    (model := tmp_path / "Characteristics.csv").write_text("Name,Values\n" + "".join(f"{name},*\n" for name in names))
    snippet = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/deployment.md").read_text(), re.S)[1]
    with Site().set_up(model).start("serve") as site:
        port, snippet = free_port(), snippet.replace("127.0.0.1:8000", f"127.0.0.1:{site.port}")
        folders = "".join(
            f"{kind}_temp_path {tmp_path};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        server = f"server {{ listen 127.0.0.1:{port};\n{snippet} }}"
        (tmp_path / "nginx.conf").write_text(
            f"daemon off; master_process off; pid {tmp_path}/pid; events {{}}\n"
            f"http {{ access_log off; {folders} {server} }}"
        )
        site.spawn("nginx", [nginx, "-e", "stderr", "-c", str(tmp_path / "nginx.conf")])
        eventually(lambda: fetch("127.0.0.1", port, "GET", "/healthz"))
        url = "/p/characteristics/?v=1"
        for name in names:
            earlier, path = f"http://127.0.0.1:{port}{url}", f"{url}&do=type+{name}&text={rng.randbytes(100).hex()}"
            status, headers, _ = fetch(
                "127.0.0.1", port, "GET", path, HX_Request="true", Referer=earlier, HX_Current_URL=earlier
            )
            assert status == 200, len(url)
            url = headers["HX-Push-Url"]
        assert len(url) > 7_000
        longest = "http://shop.example/" + "x" * 8_190
        assert fetch("127.0.0.1", port, "GET", url, Referer=longest)[0] == 200


def test_a_chunked_body_arrives_whole_and_is_limited_too():
    with Site().set_up(EXAMPLES / "t-shirt").start("serve") as site:

        def post(*chunks):
            path = "/api/v1/products/t-shirt/configure"
            status, _, body = fetch("127.0.0.1", site.port, "POST", path, iter(chunks), Content_Type="application/json")
            return status, json.loads(body)

        assert post(b'{"choices": [{"characteristic": ', b'"Color", "value": "Red"}]}')[1]["count"] == "2"
        assert post(b" " * 2_000_000, b"{}")[0] == 413


@pytest.mark.parametrize("host", ["::1", "127.0.0.2"])
def test_run_answers_at_the_address_that_it_prints(host):
    try:
        socket.create_server((host, 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError:
        pytest.skip(f"this machine has no {host}")
    with Site(HOST=host) as site:
        site.url = f"http://[{host}]:{site.port}" if ":" in host else f"http://{host}:{site.port}"
        site.start("run")
        eventually(lambda: f"Varitab is at {site.url}/" in site.log)
        assert fetch(host, site.port, "GET", "/p/t-shirt/")[0] == 200


def test_a_bad_host_and_a_taken_port_are_each_named():
    with Site() as site, socket.create_server(("127.0.0.1", site.port)):
        for host, blamed in ("::zz", "the HOST ::zz"), ("127.0.0.1", "this PORT"):
            environment = site.environment | {"HOST": host}
            assert (
                blamed in subprocess.run([*site.command, "run"], env=environment, capture_output=True, text=True).stderr
            )


def test_compose_allows_the_address_that_it_publishes():
    compose = (ROOT / "compose.yaml").read_text()
    published = re.search(r'ports: \["([\d.]+):', compose)[1]
    with Site(ALLOWED_HOSTS=re.search(r"ALLOWED_HOSTS:-([^}]*)", compose)[1]).set_up().start("serve") as site:
        assert [fetch(published, site.port, "GET", "/", Host=name)[0] for name in (published, "localhost")] == [
            200,
            200,
        ]
        status, _, page = fetch(published, site.port, "GET", "/", Host="other.example")
        assert (status, b"ALLOWED_HOSTS" in page) == (400, True)


def test_a_secret_may_start_with_a_dollar():
    with Site(SECRET_KEY="$HOME") as site:
        assert (
            site.manage("shell", "-v0", "-c", "from django.conf import settings; print(settings.SECRET_KEY)")
            == "$HOME\n"
        )


@pytest.mark.parametrize(
    ("name", "options", "is_trusted"),
    [
        ("localhost", "", False),
        ("localhost", "?ssl_ca_certs={}", True),
        ("other.example", "?ssl_ca_certs={}", False),
        ("localhost", "?ssl_cert_reqs=none", True),
    ],
)
def test_a_brokers_certificate_is_verified_unless_its_url_says_not_to(tmp_path, name, options, is_trusted):
    key, certificate, heard = tmp_path / "key.pem", tmp_path / "certificate.pem", []
    subject = ["-subj", f"/CN={name}", "-addext", f"subjectAltName=DNS:{name}"]
    command = [
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        *subject,
        "-keyout",
        key,
        "-out",
        certificate,
    ]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)

    def listen(server):
        with suppress(OSError), server, context.wrap_socket(server.accept()[0], server_side=True) as connection:
            heard.append(connection.recv(1))

    server = socket.create_server(("127.0.0.1", 0))
    server.settimeout(60)
    url = f"rediss://localhost:{server.getsockname()[1]}/0{options.format(certificate)}"
    (thread := threading.Thread(target=listen, args=[server])).start()
    with Site(REDIS_URL=url) as site:
        site.manage("shell", "-c", "from catalog.jobs.sending import send; send(1)")
    thread.join()
    assert (b"*" in heard) == is_trusted
