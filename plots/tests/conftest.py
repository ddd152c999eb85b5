import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def smoke_sweeps():
    if "MPEVAL_SMOKE_SWEEPS" not in os.environ:
        pytest.skip("ctest runs the sweep that this reads")
    return Path(os.environ["MPEVAL_SMOKE_SWEEPS"])
