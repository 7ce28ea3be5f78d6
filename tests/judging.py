"""Reliability studies of small sites, with no workflow."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from published import SITES, study

from headframe.site.schema.reliability import Reliability
from headframe.studies.reliability.designs import own_design, sampled_designs
from headframe.studies.reliability.samples import Study
from headframe.studies.reliability.stage import fail_batch, judge_batch, put_together
from headframe.studies.reliability.targets import design_to_target
from headframe.studies.reliability.weather import weather_of


@dataclass
class Drawn:
    """Weather in which the named series are drawn by functions of a random generator and a shape."""

    series: pd.DataFrame
    makers: dict
    description, warnings, varies = "", (), True

    def draw(self, seed, count, first=0):
        random, steps = np.random.default_rng(seed), len(self.series)
        table = self.series.iloc[np.tile(np.arange(steps), count)].reset_index(drop=True)
        return table.assign(**{name: make(random, (count, steps)).ravel() for name, make in self.makers.items()})

    def check(self):
        return pd.DataFrame()


def study_of(results, makers=None, **keys):
    return Study(results, Reliability.model_validate(keys), Drawn(results.inputs["series"], makers or {}))


@cache
def solar_site(name):
    return study(name, "base")


def shipped(name, **changes):
    results = solar_site(name)
    keys = Reliability.model_validate(results.site.reliability.model_dump(exclude_unset=True) | changes)
    return Study(
        results,
        keys,
        weather_of(results.site, keys.weather, results.inputs["series"], None, SITES / name / "moments.csv"),
    )


def judged(one):
    extent, batches = one.extent, one.settings.batches
    designs = [own_design(one.results), *(design_to_target(one, name) for name in one.settings.targets)]
    designs += sorted(
        (design for batch in range(batches) for design in sampled_designs(one, batch, batches)),
        key=lambda design: design.name,
    )
    parts = [judge_batch(one, designs, batch) for batch in range(min(batches, len(extent.chunks)))]
    parts += [fail_batch(one, batch) for batch in range(min(batches, extent.with_failures))]
    return put_together(one, designs, parts)


def row(found, design="design"):
    return found.table.set_index("design").loc[design]
