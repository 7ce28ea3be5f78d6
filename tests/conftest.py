import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference_data():
    """The folder of other people's files with known answers, which may not be committed."""
    folder = os.environ.get("HEADFRAME_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("HEADFRAME_REFERENCE_DATA does not name a folder of reference files")
    return Path(folder)
