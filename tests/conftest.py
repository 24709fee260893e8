import os

import pytest
from hypothesis import settings

from drafting import Drawing
from dxf_bridge.process import one_blas_thread

one_blas_thread()
os.environ["MPLBACKEND"] = "agg"  # no test opens a window
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture
def drawing(tmp_path):
    return Drawing(tmp_path / "truss.dxf")


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
