"""Runs independent solves through joblib: in this process, on this machine's cores, or on a Dask cluster."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from selector.errors import InputError
from selector.program.clock import stop_on_interrupt
from selector.progress import Progress
from selector.rules.settings import Rules
from selector.solving.optimizer import Optimizer, Outcome
from selector.version import NAME, version

WORTH_WORKERS = 3.0  # seconds of work left; starting worker processes costs about one
CONNECT_SECONDS = 10
TRIES = 3  # for work that a cluster loses
_SAME_DASK = "Install the same version of Dask on every machine."


@dataclass(frozen=True)
class Task:
    optimizer: Optimizer
    curve: tuple[Rules, ...]  # they differ in max_shapes alone


def may_be_slow(rules: Rules) -> bool:
    return rules.min_repeat > 1 or bool(rules.min_tons)


def run_tasks(
    tasks: Sequence[Task], scheduler: str | None, progress: Progress, stop: threading.Event | None = None
) -> list[list[Outcome]]:
    """The outcomes of each task. After Ctrl-C, those not yet solved get what can be found at once."""
    done: dict[int, list[Outcome]] = {}
    total, jobs = sum(len(task.curve) for task in tasks), tasks[0].curve[0].jobs

    def report() -> None:
        progress("Solving", sum(map(len, done.values())), total)

    with stop_on_interrupt(stop) as stop:
        began = time.monotonic()
        slow = any(may_be_slow(task.curve[0]) for task in tasks)
        for number, task in enumerate(tasks):
            report()
            left = len(tasks) - len(done)
            long = slow or (time.monotonic() - began) / max(len(done), 1) * left > WORTH_WORKERS
            if left and not stop.is_set() and (scheduler is not None or (long and left > 1 and jobs != 1)):
                for finished, outcomes in _spread(tasks, done, scheduler, jobs, stop):
                    done[finished] = outcomes
                    report()
            if number not in done:
                done[number] = task.optimizer.solve(task.curve, stop)
    return [done[number] for number in range(len(tasks))]


def _work(number: int, task: Task) -> tuple[int, list[Outcome]]:
    with stop_on_interrupt() as stop:
        return number, task.optimizer.solve(task.curve, stop)


def _spread(
    tasks: Sequence[Task],
    done: dict[int, list[Outcome]],
    scheduler: str | None,
    jobs: int | None,
    stop: threading.Event,
) -> Iterator[tuple[int, list[Outcome]]]:
    import joblib

    with ExitStack() as stack:
        if scheduler is not None:
            stack.enter_context(_cluster(scheduler))
        for attempt in range(1, TRIES + 1):
            waiting = [number for number in range(len(tasks)) if number not in done]
            cores = -1 if scheduler is not None else min(jobs or joblib.cpu_count(), len(waiting))
            parallel = joblib.Parallel(
                cores, batch_size=1, pre_dispatch="n_jobs", return_as="generator_unordered"
            )
            try:
                yield from parallel(joblib.delayed(_work)(n, tasks[n]) for n in waiting if not stop.is_set())
            except InputError:
                raise
            except (Exception, KeyboardInterrupt) as error:
                # Ctrl-C reaches local workers too, and may end an idle one.
                if stop.is_set():
                    return
                if attempt < TRIES:
                    continue
                if scheduler is None:
                    raise
                raise InputError(
                    f"--scheduler {scheduler}: the workers could not run the solves ({error!r})."
                    f" Each needs {NAME} {version()}, and this machine's versions of Python and Dask."
                ) from None
            return


@contextmanager
def _cluster(address: str) -> Iterator[None]:
    import joblib

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In a clone of the project, run pip install ".[cluster]".'
        ) from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no Dask scheduler answers at {address} ({error}).") from None
    except Exception as error:  # versions that are far apart fail in any way, as soon as they meet
        raise InputError(
            f"--scheduler: the scheduler at {address} answers in a way that this Dask does not know ({error!r})."
            f" {_SAME_DASK}"
        ) from None
    with client:
        _check_versions(client, address)
        with joblib.parallel_config(backend=_backend(client, address)):
            yield


def _backend(client: Any, address: str) -> Any:
    from joblib._dask import DaskDistributedBackend

    class AlwaysRemote(DaskDistributedBackend):  # type: ignore[misc]
        def effective_n_jobs(self, n_jobs: int) -> int:
            try:
                threads: int = super().effective_n_jobs(n_jobs)
            except TimeoutError:
                raise InputError(
                    f"--scheduler {address}: the cluster has no workers. Start one with: dask worker {address}"
                ) from None
            return max(threads, 2)  # with a single job, joblib would run everything in this process

    return AlwaysRemote(client=client, wait_for_workers_timeout=CONNECT_SECONDS)


def _check_versions(client: Any, address: str) -> None:
    """Under another version of Dask a worker may die of its first task, which then waits for ever."""
    versions = client.get_versions()
    for machine, about in ({"the scheduler": versions["scheduler"]} | versions["workers"]).items():
        for package in ("dask", "distributed"):
            here, there = versions["client"]["packages"][package], about["packages"][package]
            if here != there:
                raise InputError(
                    f"--scheduler {address}: this machine has {package} {here}, and {machine} has {there}."
                    f" {_SAME_DASK}"
                )
