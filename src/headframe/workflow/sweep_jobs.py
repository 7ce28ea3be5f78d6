"""Which jobs a sweep needs. A point's job is named by its design, so a longer sweep solves only what is new."""

from dataclasses import asdict
from typing import Any

from headframe.results.files import SUMMARY
from headframe.site.load import SiteFile
from headframe.site.sweeps import POINT, Point, Swept
from headframe.workflow.jobs import Job, Jobs, digest


def design_digest(file: SiteFile, scenario: str) -> str:
    job = Jobs().add_design(file, scenario)
    return digest(job.inputs, job.settings)


def add_sweep(jobs: Jobs, swept: Swept) -> None:
    file, keys, points = swept.file, swept.keys, swept.points()
    solved = {design_digest(file, name): name for name in dict.fromkeys(point.scenario for point in points)}

    def add(point: Point, earlier: list[str], **search: Any) -> str:
        own = Jobs()
        design = own.add_design(swept.site_file(point), POINT)
        jobs.requests |= own.requests
        settings = {"design": digest(design.inputs, design.settings), **search}
        read = {path for job in own.jobs.values() for name in ("files", "tables") for path in job.inputs.get(name, ())}
        inputs: dict[str, Any] = {"files": sorted(read) + design.inputs["references"], "earlier": earlier}
        if not search and settings["design"] in solved:
            inputs = {"summary": f"results/{file.name}/{solved[settings['design']]}/{SUMMARY}"}
        asked = {"file": file.document.path.as_posix(), "sweep": swept.name, "point": asdict(point)}
        jobs.jobs.setdefault(
            ("point", file.name, key := digest(inputs, settings)), Job(inputs, settings, design.steps, asked=asked)
        )
        return f"resources/{file.name}/point/{key}.json"

    planned = [add(point, []) for point in points]
    searched = [add(points[0], planned[:1], co2_share=share) for share in keys.co2_shares or ()]
    for asset in keys.near_optimal.assets if keys.near_optimal else ():
        limits = {"within": keys.near_optimal and keys.near_optimal.within, "halvings": keys.halvings}
        searched += [add(points[0], planned[:1], asset=asset, way=way, **limits) for way in ("fewer", "more")]
    if keys.break_even and keys.halvings:
        rows: dict[Any, dict[int, Point]] = {}
        for number, point in enumerate(points):
            rows.setdefault(tuple(point.values.values())[1:], {})[number] = point
        for row in rows.values():
            question = {"even": keys.break_even.model_dump(), "halvings": keys.halvings}
            earlier, listed = [planned[number] for number in row], [asdict(point) for point in row.values()]
            searched.append(add(points[min(row)], earlier, row=listed, **question))
    settings = {"sweep": keys.model_dump_json(exclude_unset=True), "scenario": swept.scenario}
    asked = {"file": file.document.path.as_posix()}
    jobs.jobs["sweep", file.name, swept.name] = Job({"planned": planned, "searched": searched}, settings, asked=asked)
