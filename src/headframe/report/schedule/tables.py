"""A schedule's variants, the rounds of its link, and its activities."""

from collections.abc import Iterator
from typing import Any

from headframe.report.blocks import Block, Cell, Fold, Text, table
from headframe.report.figures import compound, remarked
from headframe.report.schedule.production import LABELS, Production
from headframe.report.wording import aside, exact, figure, fixed, gap_percent, signed, with_share
from headframe.results.schedule import LINKED

MOST_LISTED = 1000
_ROUNDING_K = 1e-3


def variants(production: Production) -> Iterator[Block]:
    money, heat, figures = production.currency, production.settings.heat, production.variants
    free = figures.get("no_heat_limit") if heat and len(figures) > 1 else None
    head = ["Variant", f"Present value ({money})", f"Bound ({money})", "Gap", f"Loss against no heat limit ({money})"]
    yield table(
        [*head, "Activities done", "Tonnes", "Refrigeration comes on", f"Hottest worked air (°C {production.scale})"],
        [
            [
                LABELS[name] + " (reported)" * (name == production.reported and len(figures) > 1),
                fixed(one["value"]),
                "" if one["bound"] is None else fixed(one["bound"]),
                gap_percent(one["gap"]),
                _loss(free["value"], one["value"]) if free and one is not free else "",
                _done(one["activities_done"], len(production.table("activities", name))),
                fixed(one["tonnes"]) if any(other["tonnes"] for other in figures.values()) else "",
                _stages(one["refrigeration_days"]),
                _hottest(production, name),
            ]
            for name, one in figures.items()
        ],
    )
    notes = ["Values are discounted to day 1. No schedule of a variant is worth more than its bound."]
    if free:
        notes.append("A loss is between the schedules that were found, so it is only as sure as their gaps.")
    if LINKED in figures:
        notes.append(
            "All values are before the cost of the supply. The linked variant has no bound, and its gap is that of "
            "the search in the round that was kept."
        )
    yield Text(" ".join(notes), "note")


def _done(done: int, count: int) -> str:
    return compound(f"{done:,} of {count:,}", {"": fixed(done), "out of": fixed(count)})


def _stages(days: list[int | None]) -> str:
    stages = {f"day of stage {stage}": fixed(day) for stage, day in enumerate(days, 1) if day}
    return compound(", ".join(f"day {day}" if day else "never" for day in days), stages)


def _loss(free: float, value: float) -> str:
    return with_share(fixed(free - value), 1 - value / free if free > 0 else None)


def _hottest(production: Production, variant: str) -> Cell:
    heat, levels = production.settings.heat, production.table("levels", variant)
    if not heat or not levels["is_worked"].any():
        return Cell("")
    hottest = float(levels.loc[levels["is_worked"], "outlet_c"].max())
    is_over = hottest > heat.limit_c + _ROUNDING_K
    return Cell(remarked(fixed(hottest, 1), "over" * is_over), bad=is_over)


def rounds(production: Production) -> Iterator[Block]:
    if not (link := production.summary.get("link")):
        return
    money, first = production.currency, link["rounds"][0]
    gain = f"gains {fixed(link['gain'])} {money} over round 0" if link["round"] else "the link gains nothing"
    yield Text(
        "Round 0 plans the mine and then its supply. Each later round schedules the mine again at the supply's "
        f"marginal costs. Round {link['round']} is kept, {'and' if link['round'] else 'so'} {gain}."
    )
    amounts = ["Schedule's value", "Supply's cost", "Value after supply", "Gain"]
    yield table(
        ["Round", *(f"{amount} ({money})" for amount in amounts), "Gap", "Supply"],
        [
            [
                remarked(exact(one["round"]), "kept" * one["is_kept"]),
                *(fixed(one[key]) for key in ("value", "supply_cost", "net_value")),
                signed(fixed(one["net_value"] - first["net_value"])) if one is not first else "",
                gap_percent(one["gap"]),
                Cell("Falls short", bad=True) if one["falls_short"] else "",
            ]
            for one in link["rounds"]
        ],
        words=(0, 6),
    )
    luck = " Part of a small gain may be the luck of more searching." * bool(link["round"])
    yield Text(f"All are present values at day 1. This scenario's supply is that of the kept round.{luck}", "note")


def activities(production: Production) -> Iterator[Block]:
    every = production.table("activities", production.reported)
    done = every.dropna(subset="start_day").sort_values("start_day", kind="stable")
    # Those left out come last.
    rows: list[Any] = [*done.itertuples(), *every[every["start_day"].isna()].itertuples()]
    money, has_tonnes, blocks = production.currency, every["tonnes"].any(), list[Block]()
    if len(rows) > MOST_LISTED:
        note = f"Only the first {MOST_LISTED:,} of {len(rows):,} are listed. `schedule/activities.parquet` has all."
        blocks.append(Text(note, "note"))
    head = ["Activity", "Level", "Kind", "First day", "Last day", "Tonnes", f"Value ({money})"]
    listing = table(
        [*head, f"Present value ({money})"],
        [
            [
                row.activity,
                row.level,
                row.kind,
                *(_days(row) if place < len(done) else ("not done", "")),
                figure(row.tonnes) if has_tonnes else "",
                fixed(row.value),
                fixed(row.present_value) if place < len(done) else "",
            ]
            for place, row in enumerate(rows[:MOST_LISTED])
        ],
        words=(0, 1, 2),
    )
    whose = aside(LABELS[production.reported].lower() * (len(production.variants) > 1))
    yield Fold(f"Activities by first day{whose}: {len(done):,} of {len(rows):,} done", (*blocks, listing))


def _days(row: Any) -> tuple[str, str]:
    return exact(int(row.start_day)), exact(int(row.end_day)) if row.duration else "milestone"
