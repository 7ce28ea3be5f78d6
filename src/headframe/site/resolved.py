"""Write a resolved scenario back as a site file that needs neither `mine` nor the library."""

import re
from typing import Any

import yaml

from headframe.site.errors import InputError, suggestion
from headframe.site.load import SiteFile

_LEADING_KEYS = ("format", "name", "description", "currency", "year", "horizon", "location", "finance")


class _Dumper(yaml.SafeDumper):
    """Quotes text such as 1e6, which a site file would read as a number."""


_Dumper.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"[-+.\d][\d_.eE+-]*$"), list("-+.0123456789"))


def resolved_yaml(file: SiteFile, scenario: str | None = None) -> str:
    """One scenario, by default the first, with any others whose results set its limits or that it is compared with."""
    scenario = scenario or next(iter(file.scenarios))
    if scenario not in file.scenarios:
        raise InputError(f"{file.document.path} has no scenario '{scenario}'. {suggestion(scenario, file.scenarios)}")
    content, needed = _plain(file, scenario), [scenario]
    for name in needed:
        limits = [supply.relative_limit for supply in file.scenarios[name].supplies.values()]
        needed += {limit.scenario: None for limit in limits if limit and limit.scenario not in needed}
        if (usual := file.scenarios[name].business_as_usual) in file.scenarios and usual not in needed:
            needed.append(usual)
    patches = {name: _patch(content, _plain(file, name)) for name in needed if name in file.scenarios}
    return yaml.dump(
        content | {"scenarios": patches},
        Dumper=_Dumper,
        sort_keys=False,
        default_flow_style=None,
        allow_unicode=True,
        width=120,
    )


def _plain(file: SiteFile, scenario: str) -> dict[str, Any]:
    # Left in, `mine` and `technology` would bring back the keys that the user deleted.
    content = file.scenarios[scenario].model_dump(mode="json", exclude_unset=True, exclude={"mine"})
    for entry in [*content.get("converters", {}).values(), *content.get("stores", {}).values()]:
        entry.pop("technology", None)
    for source in [*content.get("series", {}).values(), content.get("weather", {})]:
        if "file" in source:
            source["file"] = [(file.folder.resolve() / name).as_posix() for name in source["file"]]
    return {key: content[key] for key in (*_LEADING_KEYS, *content) if key in content}


def _patch(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    changed = {
        key: _patch(old[key], value) if isinstance(value, dict) and isinstance(old.get(key), dict) else value
        for key, value in new.items()
        if value != old.get(key)
    }
    return changed | {key: None for key in old if key not in new}
