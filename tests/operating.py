"""Design a small site and run it without foresight."""

import numpy as np
from sites import solve

from headframe.site.schema.operation import Operation
from headframe.studies.operation.stage import operate

PERFECT = {"forecast": "perfect"}


def run(results, **keys):
    return operate(results, Operation.model_validate(keys))


def lived(data, operation, **keys):
    return run(solve(data, **keys), **operation)


def fixed(capacity, **keys):
    return {"capacity": capacity, "existing_capacity": capacity, **keys}


def units(count, size, **keys):
    return {"units": count, "existing_units": count, "unit_size": size, **keys}


def column(results, table, name, asset):
    rows = results.tables[table]
    return rows[name][rows.asset == asset].to_numpy()


def daily(values, days):
    return np.tile(np.asarray(values, dtype=float), days)
