import os
from pathlib import Path

import jsonschema
import pytest

from headframe.site.json_schema import site_json_schema


@pytest.fixture(scope="session")
def reference_data():
    """The folder of other people's files with known answers, which may not be committed."""
    folder = os.environ.get("HEADFRAME_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("HEADFRAME_REFERENCE_DATA does not name a folder of reference files")
    return Path(folder)


@pytest.fixture(scope="session")
def editor():
    """Validates as an editor does. Checking the schema itself takes a second, and so is done once."""
    kind = jsonschema.validators.validator_for(schema := site_json_schema())
    kind.check_schema(schema)
    return kind(schema)
