"""Whatever fails, each job ends in a version or a clear failure, and customers are served throughout."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import redis

from catalog.worker.importing import EXAMPLES
from tests.live.site import Site, Visitor, eventually

SMALL = ("small.csv", b"A,B\nx,1\ny,2\n")


def slow_file():
    """Rows without any pattern, which take some seconds to compile."""
    rng = random.Random(0)
    rows = {",".join(str(rng.randrange(9)) for _ in range(7)) for _ in range(60_000)}
    return ("slow.csv", "\n".join(["A,B,C,D,E,F,G", *rows]).encode()), f"Draft checked: {len(rows):,} variants"


@pytest.fixture
def site(database_url):
    """A web server with a customer who keeps asking."""
    with Site(DATABASE_URL=database_url, JOB_SILENCE_SECONDS="4") as site, ThreadPoolExecutor(1) as pool:
        site.set_up(EXAMPLES / "t-shirt").start("serve")
        done = threading.Event()

        def keep_asking():
            counts = set()
            while not done.wait(0.1):
                counts.add(Visitor(site).ask("t-shirt")["count"])
            return counts

        customer = pool.submit(keep_asking)
        yield site
        done.set()
        assert customer.result() == {"11"}


def broker(site):
    client = redis.Redis(unix_socket_path=str(site.folder / "broker.sock"))
    eventually(lambda: (site.folder / "broker.sock").exists() and client.ping())
    return client


def test_a_worker_killed_mid_compile(site):
    upload, compiled = slow_file()
    modeler = Visitor(site.start("broker", "worker")).sign_in()
    modeler.post("/workbench/t-shirt/", upload)
    eventually(lambda: any(word in modeler.get("/workbench/t-shirt/progress/") for word in ("Compiling", "Joining")))
    site.kill("worker")
    site.start("worker")
    modeler.wait_for("t-shirt", compiled)
    assert site.manage("shell", "-v0", "-c", "print(Job.objects.first().attempts, Version.objects.count())") == "2 2\n"


def test_a_broker_that_is_down_at_upload(site):
    modeler = Visitor(site.start("broker", "worker")).sign_in()
    modeler.post("/workbench/t-shirt/", ("first.csv", b"A\nx\n"))
    modeler.wait_for("t-shirt", "Draft checked: 1 variant")
    site.kill("broker")
    assert "waiting for the broker" in modeler.post("/workbench/t-shirt/", SMALL)
    site.start("broker")
    modeler.wait_for("t-shirt", "Draft checked: 2 variants")


def test_a_broker_wiped_with_jobs_queued(site):
    queue, modeler = broker(site.start("broker")), Visitor(site).sign_in()
    modeler.post("/workbench/t-shirt/", SMALL)
    assert queue.llen("celery") == 1
    queue.flushall()
    site.start("worker")
    modeler.wait_for("t-shirt", "Draft checked: 2 variants")


def test_a_job_delivered_twice(site):
    queue, modeler = broker(site.start("broker")), Visitor(site).sign_in()
    modeler.post("/workbench/t-shirt/", SMALL)
    queue.lpush("celery", queue.lindex("celery", 0))
    site.start("worker")
    modeler.wait_for("t-shirt", "Draft checked: 2 variants")
    eventually(lambda: queue.llen("celery") == 0)
    assert site.manage("shell", "-v0", "-c", "print(Job.objects.first().attempts, Version.objects.count())") == "1 2\n"


def test_a_model_past_the_budget_fails_and_the_worker_lives_on(site):
    site.environment["JOB_SECONDS"] = "4"
    modeler = Visitor(site.start("broker", "worker")).sign_in()
    # Fifteen pigeons in fourteen holes: no diagram is small, and no SAT solver is quick.
    holes = [[14 * pigeon + hole + 1 for hole in range(14)] for pigeon in range(15)]
    clauses = holes + [[-a[h], -b[h]] for a in holes for b in holes if a < b for h in range(14)]
    text = f"p cnf 210 {len(clauses)}\n" + "".join(" ".join(map(str, clause)) + " 0\n" for clause in clauses)
    modeler.post("/workbench/t-shirt/", ("pigeons.cnf", text.encode()))
    modeler.wait_for("t-shirt", "past the budget of 4 seconds")
    modeler.post("/workbench/t-shirt/", SMALL)
    modeler.wait_for("t-shirt", "Draft checked: 2 variants")
