"""Let Snakemake run scripts with a Python whose path holds a space, as an environment inside a study's folder may."""

import re
import sys
from typing import Any

from snakemake.script import PythonScript


def quote_interpreter() -> None:
    """Snakemake quotes the script's path, but not the interpreter's."""
    if not re.search(r"[\s'()&;$]", sys.executable):
        return
    execute = PythonScript._execute_cmd

    def quoted(self: Any, command: str, **keys: Any) -> Any:
        return execute(self, command.replace("{py_exec} ", "{py_exec:q} "), **keys)

    PythonScript._execute_cmd = quoted
