"""From a site file to one validated site for each scenario."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from headframe.site.checks import faults_of_meaning
from headframe.site.deletions import STAGES, deletions_of_nothing, entries_never_generated, patched, without_deleted
from headframe.site.document import Document, read_document
from headframe.site.errors import InputError, KeyFault, KeyPath, dotted
from headframe.site.library import with_technologies
from headframe.site.messages import faults_of_shape
from headframe.site.mine.checks import mine_faults
from headframe.site.mine.expand import Expansion, expand_mine
from headframe.site.network import with_nodes
from headframe.site.nodes import as_written
from headframe.site.schema.base import FolderName
from headframe.site.schema.site import Site
from headframe.site.schema.staging import Part, Staging
from headframe.site.schema.sweeps import Sweep, Sweeps
from headframe.site.staging import drafts_of, is_staged
from headframe.site.staging_checks import staging_faults, unstaged_faults
from headframe.site.urdb import with_urdb

FORMAT = 1
MOST_SCENARIOS = 1000
_MOST_FAULTS_SHOWN = 10
_SHARED_KEYS = ("format", "name", "scenarios", "sweeps")


@dataclass(frozen=True)
class SiteFile:
    """A site file whose scenarios are all valid."""

    document: Document
    scenarios: dict[str, Site]  # of one with periods or cases, its first part
    stagings: dict[str, Staging]
    sweeps: dict[str, Sweep]

    @property
    def name(self) -> str:
        return next(iter(self.scenarios.values())).name

    @property
    def folder(self) -> Path:
        """The folder to which its data files are relative."""
        return self.document.path.parent

    def sites_of(self, scenario: str) -> list[Site]:
        """One for each period and case."""
        staging = self.stagings.get(scenario)
        return [part.site for part in staging.parts] if staging else [self.scenarios[scenario]]

    @cached_property
    def dumps(self) -> dict[str, dict[str, Any]]:
        """Every key of each scenario, defaults included."""
        return {name: site.model_dump() for name, site in self.scenarios.items()}

    def content_of(self, scenario: str) -> dict[str, Any]:
        """As it is written, with its patch applied."""
        return patched(
            _shared(self.document.content), (self.document.content.get("scenarios") or {}).get(scenario) or {}
        )

    def with_scenario(self, name: str, content: dict[str, Any]) -> tuple["SiteFile", list[KeyFault]]:
        site, staging, faults = _scenario(content, self.folder)
        scenarios, stagings = {name: site} if site else {}, {name: staging} if staging else {}
        return replace(self, scenarios=self.scenarios | scenarios, stagings=self.stagings | stagings), faults

    def line_of(self, scenario: str, path: KeyPath) -> int:
        return _line(self.document, scenario, path)

    def error(self, scenario: str, fault: KeyFault) -> InputError:
        """A fault found later, with the file and the line of its key."""
        return _error(self.document, [(scenario, as_written(fault, self.content_of(scenario)))])


def load_site_file(path: Path) -> SiteFile:
    """Read a site file and validate every scenario, or raise an `InputError` that lists the faults."""
    document = read_document(path)
    try:
        patches = _patches(document.content)
    except KeyFault as fault:
        raise _error(document, [(None, fault)]) from None
    shared = _shared(document.content)
    sites: dict[str, Site] = {}
    stagings: dict[str, Staging] = {}
    faults: list[tuple[str | None, KeyFault]] = []
    for scenario, patch in patches.items():
        site, staging, found = _scenario(patched(shared, patch), path.parent)
        stagings |= {scenario: staging} if staging else {}
        faults += [(scenario, fault) for fault in [*deletions_of_nothing(shared, patch, path.parent), *found]]
        if site:
            sites[scenario] = site
        if len(faults) > _MOST_FAULTS_SHOWN:
            break
    faults = faults or [(None, fault) for fault in entries_never_generated(shared, patches.values())]
    if faults:
        raise _error(document, faults)
    try:
        sweeps = Sweeps.model_validate({"sweeps": document.content.get("sweeps") or {}}).sweeps
    except ValidationError as error:
        raise _error(document, [(None, fault) for fault in faults_of_shape(Sweeps, error)]) from None
    return SiteFile(document, sites, stagings, sweeps)


def _shared(content: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in content.items() if key not in ("scenarios", "sweeps")}


def _scenario(content: dict[str, Any], folder: Path) -> tuple[Site | None, Staging | None, list[KeyFault]]:
    if is_staged(content):
        staging, faults = _validate_stages(content, folder)
        return staging.parts[0].site if staging else None, staging, faults
    site, faults = _validate({key: content[key] for key in content if key not in STAGES}, folder)
    return site, None, faults or list(unstaged_faults(site) if site else ())


def _patches(content: Any) -> dict[str, dict[str, Any]]:
    if not isinstance(content, dict):
        raise KeyFault((), "this is not a site file. `headframe init DIR` writes one to start from.")
    if type(content.get("format")) is int and content["format"] > FORMAT:
        raise KeyFault(("format",), f"this Headframe reads format {FORMAT}. Upgrade it to read this file.")
    patches = content.get("scenarios") or {"base": {}}
    if not isinstance(patches, dict) or len(patches) > MOST_SCENARIOS:
        raise KeyFault(("scenarios",), f"give up to {MOST_SCENARIOS} scenarios, each written 'name: {{changes}}'.")
    folders: dict[str, str] = {}
    folder_name = TypeAdapter(FolderName)
    for name, patch in patches.items():
        at = ("scenarios", name)
        try:
            folder_name.validate_python(name)
        except ValidationError as error:
            raise KeyFault(at, str(error.errors()[0]["ctx"]["error"])) from None
        if folders.setdefault(name.casefold(), name) != name:
            raise KeyFault(at, f"this would share a folder with '{folders[name.casefold()]}'. Rename one of them.")
        if not isinstance(patch, dict | None):
            raise KeyFault(at, "a scenario holds the keys that it changes. Write {} for none.")
        for key in _SHARED_KEYS:
            if key in (patch or {}):
                raise KeyFault((*at, key), "a scenario cannot change this. Remove it.")
    return {name: patch or {} for name, patch in patches.items()}


def _validate(content: dict[str, Any], folder: Path) -> tuple[Site | None, list[KeyFault]]:
    expansion, site = Expansion(content, content), None
    try:
        expansion = expand_mine(content)
        site = Site.model_validate(with_nodes(without_deleted(with_urdb(with_technologies(expansion.content), folder))))
        faults = faults_of_meaning(site) or list(mine_faults(site))
    except KeyFault as fault:
        faults = [fault]
    except ValidationError as error:
        faults = faults_of_shape(Site, error)
    return site, [expansion.traced(fault) for fault in faults]


def _validate_stages(content: dict[str, Any], folder: Path) -> tuple[Staging | None, list[KeyFault]]:
    try:
        periods, cases, drafts = drafts_of(content)
    except KeyFault as fault:
        return None, [fault]
    parts, base = [], {key: value for key, value in content.items() if key not in STAGES}
    for draft in drafts:
        site, faults = _validate(draft.content, folder)
        for at, patch in draft.patches[1:]:
            faults += [KeyFault((*at, *fault.path), str(fault)) for fault in deletions_of_nothing(base, patch, folder)]
        if faults or site is None:
            return None, [draft.traced(fault) for fault in faults]
        parts.append(Part(period=draft.period, case=draft.case, site=site))
    life = base["finance"].get("life_years") if isinstance(base.get("finance"), dict) else None
    staging = Staging(
        periods=periods, cases=cases, life_years=life if isinstance(life, int | float) else None, parts=tuple(parts)
    )
    spans = staging.spans
    lived = [part for part in parts if not spans or spans[part.period].start < (part.site.finance.life_years or 1)]
    staging = staging.model_copy(update={"parts": tuple(lived)})
    return staging, list(staging_faults(staging))


def _error(document: Document, faults: Sequence[tuple[str | None, KeyFault]]) -> InputError:
    """List each fault once, in the order of the file, naming the scenario if it is the only one at fault."""
    scenarios_by_fault: dict[tuple[int, str, str], list[str | None]] = {}
    for scenario, fault in faults:
        key = (_line(document, scenario, fault.path), dotted(fault.path), str(fault))
        scenarios_by_fault.setdefault(key, []).append(scenario)
    several = sum(len(path) == 2 and path[0] == "scenarios" for path in document.lines) > 1
    rows = []
    for (line, path, message), scenarios in sorted(scenarios_by_fault.items())[:_MOST_FAULTS_SHOWN]:
        scope = f" (scenario {scenarios[0]})" if several and len(scenarios) == 1 and scenarios[0] else ""
        rows.append(f"{document.path}:{line}: {path:.200}{scope}{': ' if path or scope else ''}{message}")
    if len(scenarios_by_fault) > _MOST_FAULTS_SHOWN:
        rows.append("There are more faults. Mend these and check again.")
    return InputError("\n".join(rows))


def _line(document: Document, scenario: str | None, path: KeyPath) -> int:
    """The line of the longest start of `path` that is written, in the scenario's patch or else in the site."""
    for length in range(len(path), 0, -1):
        for written in (("scenarios", scenario or "", *path[:length]), path[:length]):
            if written in document.lines:
                return document.lines[written]
    return 1
