"""Settings of the Python process: its BLAS threads and its cycle collector."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager


def one_blas_thread() -> None:
    """Before numpy loads: idle BLAS threads spin, and fight the other workers."""
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")


@contextmanager
def without_collection() -> Iterator[None]:
    """A large drawing is a million objects that all stay alive; looking for cycles among them is wasted time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
