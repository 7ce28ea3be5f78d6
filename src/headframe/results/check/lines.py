from headframe.results.check.compare import Faults
from headframe.results.view import View


def line_faults(view: View) -> Faults:
    yield from ()
