"""Which jobs a scenario needs.

A job's folder under `resources/` is named by a digest of its settings. Scenarios with the same inputs therefore share
one job, and an edit to one scenario touches no job that another uses.
"""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from headframe.data.fetch.request import Request, request_for
from headframe.site.business_as_usual import business_as_usual
from headframe.site.errors import KeyFault, KeyPath, dotted, suggestion
from headframe.site.files import local_files, sources_in_use
from headframe.site.load import SiteFile
from headframe.site.outages import outage_days
from headframe.site.reliability import extent_of
from headframe.site.sampling_checks import history_settings
from headframe.site.schedule_checks import daily_rate
from headframe.site.schema.design import DaySelection
from headframe.site.schema.operation import Operation
from headframe.site.schema.profiles import ProfileSettings
from headframe.site.schema.series import DataSettings
from headframe.site.schema.site import Site, as_json, part_of
from headframe.site.schema.timing import Timing
from headframe.site.staging import OF_LATER_STAGES
from headframe.site.uses import Use, design_uses, series_uses, uses_as_json

_OF_LATER_STAGES = {*OF_LATER_STAGES, "business_as_usual"}  # changing these designs nothing again


@dataclass
class Job:
    """One run of one rule."""

    inputs: dict[str, Any]  # paths, by the name that the rule gives them
    settings: dict[str, Any]  # plain values; a change reruns the job
    steps: int = 0  # of all cases, from which memory is estimated
    serves: list[str] = field(default_factory=list)  # result folders that a failure of this job outdates
    asked: dict[str, Any] = field(default_factory=dict)  # who asks for it; a change reruns nothing


def digest(inputs: dict[str, Any], settings: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps([inputs, settings]).encode()).hexdigest()[:10]


class Jobs:
    """By stage, site name and key, with what they ask of providers."""

    def __init__(self) -> None:
        self.jobs: dict[tuple[str, str, str], Job] = {}
        self.requests: dict[str, Request] = {}

    def add_scenario(self, file: SiteFile, scenario: str) -> None:
        self.add_design(file, scenario)
        self._add_comparison(file, scenario)
        for add in (self._add_operation, self._add_reliability, self._add_schedule):
            add(file, scenario, file.scenarios[scenario])

    def _add_comparison(self, file: SiteFile, scenario: str) -> None:
        usual, chosen = business_as_usual(file, scenario)
        summaries = [f"results/{file.name}/{name}/summary.json" for name in dict.fromkeys((scenario, usual))]
        self.jobs["comparison", file.name, scenario] = Job(
            {"summaries": summaries}, {"usual": usual, "chosen": chosen}, _step_count(file.scenarios[scenario])
        )

    def _add_operation(self, file: SiteFile, scenario: str, site: Site) -> None:
        inputs = {"summary": f"results/{file.name}/{scenario}/summary.json"}
        steps = site.lived_span[1] * 60 // site.step_minutes
        if site.operation:
            self.jobs["operation", file.name, scenario] = Job(inputs, {"operation": as_json(site.operation)}, steps)
        if site.next_day:
            # The files change daily, and need be there only when the schedule is asked for.
            files = {"state": site.next_day.state, "forecast": site.next_day.forecast.file}
            inputs = inputs | {key: (file.folder / name.replace("\\", "/")).as_posix() for key, name in files.items()}
            settings = {"next_day": as_json(site.next_day), "operation": as_json(site.operation or Operation())}
            self.jobs["next_day", file.name, scenario] = Job(inputs, settings, steps)

    def _add_reliability(self, file: SiteFile, scenario: str, site: Site) -> None:
        if (keys := site.reliability) is None:
            return
        site = staging.first_in(keys.period, keys.case).site if (staging := file.stagings.get(scenario)) else site
        extent, settings = extent_of(site, keys), {"reliability": as_json(keys)}
        inputs: dict[str, Any] = {"summary": f"results/{file.name}/{scenario}/summary.json"}
        if history := history_settings(site, keys.weather):
            inputs["history"] = self._clean(file, scenario, site, history[0], history[1], serves=None)
        if keys.weather.moments:
            inputs["moments"] = _existing(file, scenario, ("reliability", "weather", "moments"), keys.weather.moments)

        def add(stage: str, kind: str, count: int, own_inputs: dict[str, Any]) -> list[str]:
            for number in range(count):
                self.jobs[stage, file.name, f"{scenario}/{kind}-{number}"] = Job(own_inputs, settings, extent.steps)
            return [f"resources/{file.name}/{stage}/{scenario}/{kind}-{number}" for number in range(count)]

        designs = add("designs", "target", len(keys.targets), inputs)
        designs += add("designs", "samples", min(keys.batches, keys.designs), inputs)
        batches = add("judging", "weather", min(keys.batches, len(extent.chunks)), inputs | {"designs": designs})
        batches += add("judging", "failures", min(keys.batches, extent.with_failures), inputs)
        self.jobs["reliability", file.name, scenario] = Job(
            inputs | {"designs": designs, "batches": batches}, settings, extent.steps
        )

    def _add_schedule(self, file: SiteFile, scenario: str, site: Site) -> None:
        if site.schedule:
            inputs, settings = self._add_variants(file, scenario, site)
            inputs |= {"summary": f"results/{file.name}/{scenario}/summary.json"} if site.schedule.energy else {}
            self.jobs["schedule", file.name, scenario] = Job(inputs, settings | {"currency": site.currency})

    def _add_variants(self, file: SiteFile, scenario: str, site: Site) -> tuple[dict[str, Any], dict[str, str]]:
        """The inputs and the settings of a job that reads the mine and its schedules."""
        keys = site.schedule
        assert keys is not None
        tables = {name: _existing(file, scenario, ("schedule", name), one.file) for name, one in keys.tables.items()}
        settings = {"schedule": as_json(keys), "daily_rate": json.dumps(daily_rate(site)), "tables": json.dumps(tables)}
        paths, variants = sorted(set(tables.values())), []
        for variant in keys.scheduled_variants:
            idle = {"energy", "variants"} | ({"refrigeration"} if variant != "refrigeration" else set())
            own = settings | {"schedule": keys.model_dump_json(exclude_unset=True, exclude=idle), "variant": variant}
            variants.append(self._share(site, f"results/{file.name}/{scenario}", "variant", {"tables": paths}, **own))
            self.jobs["variant", file.name, Path(variants[-1]).name].steps = keys.days
        return {"tables": paths, "variants": variants}, settings

    def _share(self, site: Site, serves: str | None, stage: str, inputs: dict[str, Any], **settings: Any) -> str:
        """The folder of a job that scenarios with the same settings share."""
        key = digest(inputs, settings)
        job = self.jobs.setdefault((stage, site.name, key), Job(inputs, settings, _step_count(site)))
        job.serves += [serves] if serves else []
        return f"resources/{site.name}/{stage}/{key}"

    def _clean(
        self, file: SiteFile, scenario: str, site: Site, data: DataSettings, uses: Sequence[Use], serves: str | None
    ) -> str:
        files, manifests = self.sources(file, scenario, site, data)
        paths = sorted({path for group in files.values() for path in group} | set(manifests.values()))
        settings = {
            "data": as_json(data),
            "uses": uses_as_json(uses),
            "files": json.dumps(files),
            "manifests": json.dumps(manifests),
        }
        return self._share(site, serves, "series", {"files": paths}, **settings)

    def add_design(self, file: SiteFile, scenario: str) -> Job:
        """With the jobs before it."""
        site = file.scenarios[scenario]
        folder, sites = f"results/{site.name}/{scenario}", file.sites_of(scenario)
        early = [self._early_jobs(file, scenario, one, folder) for one in sites]
        inputs: dict[str, Any] = {
            "series": [series for series, _ in early],
            "days": [days for _, days in early if days],
        }
        inputs["references"] = [
            f"results/{site.name}/{other}/summary.json" for other in self._references(file, scenario)
        ]
        settings = {"site": site.model_dump_json(exclude_unset=True, exclude=_OF_LATER_STAGES)}
        if staging := file.stagings.get(scenario):
            later = {"parts": {"__all__": {"site": _OF_LATER_STAGES}}}
            settings = {"staging": staging.model_dump_json(exclude_unset=True, exclude=later)}
            settings |= {"operation": as_json(site.operation)} if site.operation and site.design.replan else {}
        if site.schedule and site.schedule.energy:
            own, of_mine = self._add_variants(file, scenario, site)
            inputs |= {"tables": own["tables"], "variant": own["variants"][-1:], "days": []}
            settings |= of_mine
        job = self.jobs["design", site.name, scenario] = Job(inputs, settings, sum(map(_step_count, sites)), [folder])
        return job

    def _early_jobs(self, file: SiteFile, scenario: str, site: Site, folder: str) -> tuple[str, str | None]:
        """The folders of a site's series and of its typical days."""
        share, uses = partial(self._share, site, folder), series_uses(site)
        series = self._clean(file, scenario, site, part_of(site, DataSettings), uses, folder)
        if site.profiles:
            profiles = as_json(part_of(site, ProfileSettings))
            series = share("profiles", {"series": series}, profiles=profiles, uses=uses_as_json(uses))
        if site.year is None:
            return series, None
        return series, share(
            "typical_days",
            {"series": series},
            timing=as_json(part_of(site, Timing)),
            selection=as_json(part_of(site.design, DaySelection)),
            uses=uses_as_json(design_uses(site)),
            forced=json.dumps(outage_days(site)),
        )

    def _references(self, file: SiteFile, scenario: str, chain: tuple[str, ...] = ()) -> list[str]:
        """The scenarios whose results set this one's limits or its plant."""
        site = file.scenarios[scenario]
        named: dict[KeyPath, str] = {
            ("supplies", name, "relative_limit", "scenario"): supply.relative_limit.scenario
            for name, supply in site.supplies.items()
            if supply.relative_limit
        }
        named |= {("design", "frozen"): site.design.frozen} if site.design.frozen else {}
        for path, other in named.items():
            problem = None
            if other not in file.scenarios:
                problem = f"there is no such scenario. {suggestion(other, file.scenarios)}"
            elif other in (*chain, scenario):
                problem = f"this leads back to '{other}' itself. Set it only in the scenarios that follow from that."
            elif path[0] == "supplies" and (path[1] not in file.scenarios[other].supplies or other in file.stagings):
                problem = f"'{other}' has no supply named '{path[1]}' to take a share of, or has periods or cases."
            if problem:
                raise file.error(scenario, KeyFault(path, problem))
            self._references(file, other, (*chain, scenario))
        return sorted(set(named.values()))

    def sources(
        self, file: SiteFile, scenario: str, site: Site | None = None, timing: DataSettings | None = None
    ) -> tuple[dict[str, list[str]], dict[str, str]]:
        """The local files, and the manifests of fetched replies, of each source in use."""
        site, files, manifests = site or file.scenarios[scenario], {}, {}
        for path, source in sources_in_use(site).items():
            try:
                if source.fetch:
                    request = request_for(source, timing or site)
                    self.requests.setdefault(request.key, request)
                    manifests[dotted(path)] = f"resources/raw/{request.key}/manifest.json"
                else:
                    files[dotted(path)] = [match.as_posix() for match in local_files(source, file.folder)]
            except KeyFault as fault:
                raise file.error(scenario, KeyFault((*path, *fault.path), str(fault))) from None
        return files, manifests


def _existing(file: SiteFile, scenario: str, key: KeyPath, name: str) -> str:
    if not (path := file.folder / name.replace("\\", "/")).is_file():
        raise file.error(scenario, KeyFault(key, f"there is no file {path.as_posix()}. Paths start at the site file."))
    return path.as_posix()


def _step_count(site: Site) -> int:
    hours = (site.horizon.hours or 24 * len(site.horizon.days or ())) if site.horizon else 8784
    return hours * 60 // site.step_minutes * len(site.cases)
