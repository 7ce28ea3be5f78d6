"""Fill the gaps that the modelled steps fall into, or refuse them by their dates."""

from collections.abc import Iterator

import numpy as np

from headframe.arrays import Flags, Floats
from headframe.data.cleaning.origin import Origin
from headframe.data.cleaning.overlap import Overlap
from headframe.data.cleaning.quality import Log
from headframe.data.cleaning.track import DAY, HOUR, WEEK, Ints, Track, count_within, duration, runs, stamp
from headframe.site.errors import InputError

# When more than this share is interpolated, short gaps no longer pass for small change.
_MUCH_INTERPOLATED = 0.05
_MOST_GAPS_DATED = 4


def fill_gaps(origin: Origin, track: Track, overlap: Overlap, log: Log) -> Floats:
    """The track's values, with none missing where a step needs one."""
    source = origin.request.source
    known = ~np.isnan(track.values)
    missing = _needed_gaps(known, overlap.used)
    values = track.values.copy()
    if not missing.any():
        return values
    firsts, stops = runs(missing)
    lengths = track.edges[stops] - track.edges[firsts]
    if not known.any():
        raise origin.fault(f"has no values {track.place(firsts[0], stops[-1])}. Use data that covers that time.")

    def intervals_of(gaps: Flags) -> Flags:
        marked = np.zeros_like(missing)
        marked[missing] = np.repeat(gaps, stops - firsts)
        return marked

    is_long = lengths + _distance_to_data(track, known, firsts, stops) > source.max_gap_hours * HOUR
    is_leap_day = np.zeros_like(is_long)
    for gap in np.flatnonzero(is_long & (lengths == DAY) & (track.timezone is not None)):
        middle = stamp(track.edges[firsts[gap]] + DAY // 2)
        is_leap_day[gap] = (middle.month, middle.day) == (2, 29)
    refused = is_long & ~is_leap_day
    if refused.any() and source.fill is None:
        raise _too_long(origin, track, firsts[refused], stops[refused])

    short, long, leap_day = intervals_of(~is_long), intervals_of(refused), intervals_of(is_leap_day)
    values[short] = np.interp(track.middles[short], track.middles[known], track.values[known])
    log.add_runs("filled", "note", short, track, overlap, lambda where: f"Interpolated {where}.")
    if (share := track.lengths[short].sum() / track.lengths[overlap.used].sum()) > _MUCH_INTERPOLATED:
        message = f"{share:.0%} of the series is interpolated, which flattens its peaks."
        log.add_count("filled", "warning", message, overlap.steps_from(short))

    if source.fill == "zero":
        values[long] = 0
    copied = leap_day | long if source.fill == "nearby_days" else leap_day
    values[copied] = _from_nearby_days(origin, track.holding(values), copied)
    how = "zero" if source.fill == "zero" else "nearby days"
    log.add_runs("filled", "warning", long, track, overlap, lambda where: f"Filled {where} with {how}.")
    log.add_runs(
        "filled", "note", leap_day, track, overlap, lambda where: f"29 February is absent: a nearby day fills {where}."
    )
    return values


def _needed_gaps(known: Flags, used: Flags) -> Flags:
    """Each gap from the first to the last interval that a step needs, so that a dropped day does not split it."""
    needed = np.flatnonzero(~known & used)
    marked = np.zeros_like(known)
    if len(needed):
        new_gap = np.diff(np.cumsum(known)[needed]) > 0
        firsts, lasts = needed[np.append(True, new_gap)], needed[np.append(new_gap, True)]
        marked[np.repeat(firsts, lasts + 1 - firsts) + count_within(lasts + 1 - firsts)] = True
    return marked


def _distance_to_data(track: Track, known: Flags, firsts: Ints, stops: Ints) -> Floats:
    """Only the needed part of a gap counts towards its length, but that part may lie deep inside it."""
    ends, starts = np.append(-np.inf, track.edges[1:][known]), np.append(track.edges[:-1][known], np.inf)
    known_before = np.cumsum(known)[firsts]
    return np.minimum(track.edges[firsts] - ends[known_before], starts[known_before] - track.edges[stops])


def _too_long(origin: Origin, track: Track, firsts: Ints, stops: Ints) -> InputError:
    key, source = origin.request.key, origin.request.source
    lengths = track.edges[stops] - track.edges[firsts]
    longest = np.sort(np.argsort(-lengths, kind="stable")[:_MOST_GAPS_DATED])
    dated = "; and for ".join(f"{duration(lengths[gap])}, {track.place(firsts[gap], stops[gap])}" for gap in longest)
    if len(lengths) > len(longest):
        dated += f". These are the longest of {len(lengths):,} long gaps, of {duration(lengths.sum())} together"
    return origin.fault(
        f"has no usable values for {dated}. "
        f"Only gaps up to {source.max_gap_hours:g} h are interpolated ({key}.max_gap_hours). Use other data, or set "
        f"{key}.fill to nearby_days{' or zero' if origin.request.entry else ''}."
    )


def _from_nearby_days(origin: Origin, track: Track, wanted: Flags) -> Floats:
    """Copies of the same time on other days. Averages would hide the calms and peaks that size a plant."""
    times = track.middles[wanted]
    found = np.full(len(times), np.nan)
    for shifts in _shifts(track, wanted, WEEK if origin.request.weekly else DAY):
        lacking = np.isnan(found)
        if not lacking.any():
            break
        found[lacking] = track.at((times + shifts)[lacking])
    if np.isnan(found).any():
        first = int(np.flatnonzero(wanted)[np.isnan(found)][0])
        raise origin.fault(
            f"has no value {track.place(first, first + 1)}, nor at that time on any other day. Use other data, or "
            f"raise {origin.request.key}.max_gap_hours."
        )
    return found


def _shifts(track: Track, wanted: Flags, cycle: int) -> Iterator[Ints | int]:
    """Where to look, best first: the days on the nearer side of the gap in mirror order, then ever further away."""
    firsts, stops = runs(wanted)
    since = track.middles[wanted] - np.repeat(track.edges[firsts], stops - firsts)
    until = np.repeat(track.edges[stops], stops - firsts) - track.middles[wanted]
    back, ahead = -(2 * (since // cycle) + 1) * cycle, (2 * (until // cycle) + 1) * cycle
    yield np.where(since <= until, back, ahead)
    yield np.where(since <= until, ahead, back)
    # Data too short to offer the same weekday may still offer the same hour.
    for stride in dict.fromkeys((cycle, DAY)):
        for distance in range(stride, track.end - track.start, stride):
            yield -distance
            yield distance
