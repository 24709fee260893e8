"""Runs tasks on worker processes, or on any executor. A worker that dies takes only its own drawing with it."""

import atexit
import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    as_completed,
    wait,
)
from contextlib import ExitStack, contextmanager
from multiprocessing import resource_tracker

from ..process import one_blas_thread
from ..writing.files import WRITING
from ..writing.parts import remove_abandoned_parts
from .tasks import DrawingOutcome, Task, abandoned, perform

Done = Generator[tuple[Task, DrawingOutcome], None, None]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_executor(tasks: Sequence[Task], executor: Executor) -> Done:
    futures = {executor.submit(perform, task): task for task in tasks}
    for future in as_completed(futures):
        try:
            yield futures[future], future.result()
        except Exception as error:
            yield futures[future], abandoned(futures[future], f"Its worker failed ({type(error).__name__}: {error}).")


def on_processes(tasks: Sequence[Task], jobs: int) -> Done:
    waiting, jobs = deque(tasks), min(jobs, 60) if sys.platform == "win32" else jobs  # Windows can wait on no more
    while waiting:
        suspects: list[Task] = []
        yield from _until_broken(waiting, jobs, suspects)
        for task in suspects:  # a broken pool fails all it was running, so each gets a second try alone
            died: list[Task] = []
            yield from _until_broken(deque([task]), 1, died)
            if died:
                yield task, abandoned(task, "Its worker process died, perhaps for lack of memory.")


def _until_broken(waiting: deque[Task], jobs: int, suspects: list[Task]) -> Done:
    running: dict[Future[DrawingOutcome], Task] = {}
    with _pool(jobs, running, suspects) as pool:
        while running or (waiting and not suspects):
            while waiting and not suspects and len(running) < jobs:
                task = waiting.popleft()
                try:
                    running[pool.submit(perform, task)] = task
                except BrokenExecutor:
                    suspects.append(task)
            for future in wait(
                running, timeout=0.5, return_when=FIRST_COMPLETED
            ).done:  # Windows sees Ctrl-C only between waits
                task = running.pop(future)
                if future.exception():
                    suspects.append(task)
                else:
                    yield task, future.result()


@contextmanager
def _pool(jobs: int, running: dict[Future[DrawingOutcome], Task], suspects: list[Task]) -> Iterator[Executor]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        _start_quietly(pool, jobs)
        yield pool
    finally:
        workers = set(multiprocessing.active_children()) - others
        for worker in workers if running else ():
            worker.terminate()
        pool.shutdown(cancel_futures=True)
        for folder in {task.folder for task in (*running.values(), *suspects)}:
            remove_abandoned_parts(folder, ended=[worker.pid for worker in workers if worker.exitcode is not None])


def _start_quietly(pool: Executor, jobs: int) -> None:
    """Workers start with Ctrl-C blocked, so that one pressed during their start-up prints no traceback."""
    with ExitStack() as afterwards:
        if sys.platform == "win32":
            ignore = ctypes.windll.kernel32.SetConsoleCtrlHandler  # a new process inherits this
            ignore(None, True)
            afterwards.callback(ignore, None, False)
        else:
            resource_tracker.ensure_running()  # it would unblock the signal
            before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            afterwards.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        for _ in range(jobs):
            pool.submit(int)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers itself
    threading.Thread(target=_end_with_parent, daemon=True).start()
    one_blas_thread()
    gc.set_threshold(50_000)  # imports alone would set off hundreds of collections
    atexit.register(gc.freeze)  # and there is no need for a last one


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers. `join` waits on a pipe, or on Windows on the process itself."""
    if parent := multiprocessing.parent_process():
        parent.join()
        WRITING.acquire(timeout=10)  # lets a file that is being written be finished
        os._exit(1)
