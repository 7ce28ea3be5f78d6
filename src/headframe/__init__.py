"""Plan the energy supply of mines and remote industrial sites.

The names in `__all__` are public. Everything else in the package is internal, and may change in any release.
"""

import os
from pathlib import Path

from headframe.site.errors import InputError
from headframe.site.version import __version__

__all__ = ["InputError", "__version__", "check", "snakefile"]


def check(site_file: str | os.PathLike[str]) -> list[str]:
    """Validate a site file and its data, with no solve. Returns its scenarios' names, or raises `InputError`."""
    from headframe.workflow.check import check_site

    return list(check_site(Path(site_file))[0].scenarios)


def snakefile() -> str:
    """The path of the workflow, for a Snakefile of your own to `include`."""
    from headframe.workflow.study_folder import snakefile

    return str(snakefile())
