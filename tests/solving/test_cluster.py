"""On a real Dask cluster of worker processes, bound to 127.0.0.1."""

import os
import signal
import time
from contextlib import contextmanager

import pytest

import selector

if not os.environ.get("SELECTOR_REQUIRE_ALL"):
    pytest.importorskip("distributed", reason="the extra `cluster` is not installed")

VARY = {"method": ["lrfd", "asd"], "max_depth": [8, 10.5, 12.5, None], "max_shapes": [3, 4]}


@contextmanager
def local_cluster(workers):
    from distributed import Client, LocalCluster

    local = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(n_workers=workers, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def client():
    with local_cluster(2) as client:
        yield client


@pytest.fixture(scope="module")
def office(data):
    return selector.read_schedule(data / "office-4.csv")


@pytest.fixture(scope="module")
def at_home(office):
    return schedules(selector.what_if(office, VARY, jobs=1))


def schedules(study):
    return [scenario.result.to_dict() for scenario in study.scenarios]


def test_a_cluster_gives_the_results_of_one_machine(client, office, at_home):
    from distributed import get_task_stream

    with get_task_stream(client) as stream:
        study = selector.what_if(office, VARY, scheduler=client.scheduler.address)
    assert schedules(study) == at_home
    assert len(stream.data) >= 8  # one task for each curve over max_shapes


def test_a_batch_runs_on_the_cluster(client, data, run):
    files = data / "office-4.csv", data / "midrise-12.csv"
    done = run("optimize", *files, "--scheduler", client.scheduler.address, "--json")
    assert [building["weight_lb"] for building in done.json["buildings"]] == [61040, 535795]  # optima.csv


def test_a_killed_worker_loses_no_scenario(client, office, at_home):
    processes, killed = client.run(os.getpid), []

    def kill_a_busy_worker(doing, done, total):
        deadline = time.monotonic() + 5
        while doing == "Solving" and done and not killed and time.monotonic() < deadline:
            for address in (address for address, tasks in client.processing().items() if tasks):
                os.kill(processes[address], getattr(signal, "SIGKILL", signal.SIGTERM))
                killed.append(address)
                break

    # Enough work that some is always in hand when the first answer comes back.
    vary = {"gap": [1e-4, 1e-5, 1e-6, 0], **VARY}
    study = selector.what_if(office, vary, scheduler=client.scheduler.address, progress=kill_a_busy_worker)
    assert killed
    assert [(s["status"], s["segments"]) for s in schedules(study)] == [
        (s["status"], s["segments"]) for s in at_home
    ] * 4


def test_an_empty_address_is_refused(office):
    with pytest.raises(selector.InputError, match="address"):
        selector.what_if(office, VARY, scheduler="")


def test_a_single_worker_with_one_thread_does_the_work(office, at_home):
    from distributed import get_task_stream

    with local_cluster(1) as client, get_task_stream(client) as stream:
        study = selector.what_if(office, VARY, scheduler=client.scheduler.address)
    assert schedules(study) == at_home
    assert len(stream.data) >= 8


def test_a_cluster_without_workers_is_called_so(office, monkeypatch):
    monkeypatch.setattr("selector.solving.dispatch.CONNECT_SECONDS", 2)
    with local_cluster(0) as client, pytest.raises(selector.InputError, match=r"no workers.*dask worker tcp"):
        selector.what_if(office, VARY, scheduler=client.scheduler.address)


def test_a_worker_with_another_version_of_dask_is_named(client, office, monkeypatch):
    versions = client.get_versions()
    next(iter(versions["workers"].values()))["packages"]["dask"] = "2021.1.0"
    monkeypatch.setattr(type(client), "get_versions", lambda _: versions)
    with pytest.raises(selector.InputError, match=r"has dask .*, and tcp.* has 2021\.1\.0"):
        selector.what_if(office, VARY, scheduler=client.scheduler.address)


def test_workers_that_fail_are_told_what_they_need(client, office, monkeypatch):
    monkeypatch.setattr("selector.solving.dispatch._work", lambda *_: 1 / 0)
    with pytest.raises(selector.InputError, match=r"ZeroDivisionError.*needs column-selector \d"):
        selector.what_if(office, {"max_depth": [10.5, None]}, scheduler=client.scheduler.address)
