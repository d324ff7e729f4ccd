"""Tasks on a Dask cluster. Each carries all that it needs, so no disk is shared."""

import queue
import threading
import time
import warnings
from typing import Any

import distributed

from rainatlas.building.cache import fingerprint
from rainatlas.building.executors.base import Call, Executor, Failure, Outcome
from rainatlas.building.executors.serial import run_on_one_thread
from rainatlas.errors import BuildError, ConfigError, Problem
from rainatlas.wording import Message

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 120  # for a worker to come, when the cluster has none

# Altair and WeasyPrint keep global state, and a Dask worker may have several threads.
_ONE_AT_A_TIME = threading.Lock()


class _Parcel:
    """Opaque to Dask, which would search a dataclass or a list for its own objects."""

    def __init__(self, call: Call) -> None:
        self.call, self.source = call, fingerprint()


def _run_remotely(parcel: _Parcel) -> Outcome:
    if parcel.source != fingerprint():
        return Failure(Problem("error", Message("build.cluster.other_version")))
    with _ONE_AT_A_TIME:
        return run_on_one_thread(parcel.call)


class Cluster(Executor):
    """One task a worker: Dask blames every task queued on a worker for its death."""

    def __init__(self, address: str) -> None:
        self._address = address
        self._running: dict[int, Any] = {}
        self._ended: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        connect: Any = distributed.Client
        try:
            self._client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError, TypeError) as error:
            raise ConfigError.because("build.cluster.unreachable", address=address) from error
        self._workers = 0
        self._counted = float("-inf")

    def has_room(self) -> bool:
        return len(self._running) < max(1, self._count_workers())

    def submit(self, ticket: int, call: Call) -> None:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            try:
                future = self._client.submit(_run_remotely, _Parcel(call), pure=False)
            except Exception as error:
                raise self._lost() from error
        self._running[ticket] = future
        future.add_done_callback(lambda ended: self._ended.put((ticket, ended)))

    def collect(self) -> tuple[int, Outcome]:
        staffed = time.monotonic()
        while True:
            try:
                ticket, future = self._ended.get(timeout=1)
            except queue.Empty:
                if self._count_workers():
                    staffed = time.monotonic()
                elif time.monotonic() - staffed > PATIENCE_SECONDS:
                    raise BuildError.because("build.cluster.no_worker") from None
                continue
            if self._running.get(ticket) is future:
                del self._running[ticket]
                return ticket, self._outcome(future)

    def cancel(self) -> None:
        self._running.clear()  # Dask drops a task that nobody holds

    def close(self) -> None:
        self.cancel()
        self._client.close()

    def _outcome(self, future: Any) -> Outcome:
        try:
            outcome: Outcome = future.result()
        except distributed.KilledWorker:
            return Failure(Problem("error", Message("build.cluster.crash")))
        except Exception as error:
            if future.cancelled() or self._client.status != "running":
                raise self._lost() from error
            detail = f"{type(error).__name__}: {error}"
            return Failure(Problem("error", Message("build.cluster.failed", {"detail": detail})))
        finally:
            future.release()
        return outcome

    def _count_workers(self) -> int:
        if time.monotonic() - self._counted > 1:
            try:
                self._workers = len(self._client.nthreads())
            except Exception as error:
                raise self._lost() from error
            self._counted = time.monotonic()
        return self._workers

    def _lost(self) -> BuildError:
        return BuildError.because("build.cluster.lost", address=self._address)
