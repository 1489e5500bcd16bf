import os
from pathlib import Path

import pytest
from hypothesis import settings

# On matrices as small as the tests', the threads of BLAS only spin and take the other tests' cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

pytest.register_assert_rewrite("tests.support")

# No deadline: an example may be the one that compiles a kernel.
settings.register_profile("dircomm", deadline=None, derandomize=True, database=None)
settings.load_profile("dircomm")


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("../shared/data is absent: these networks may not be redistributed")
    return folder
