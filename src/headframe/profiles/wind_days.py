"""One day of wind speed that stands for a month, after section 4.1.2 of Romero (2016). Input is days by steps."""

import numpy as np

from headframe.arrays import Floats

SINUSOID_PEAK_HOUR = 15


def root_mean_cube(speeds: Floats) -> float:
    """The steady speed that carries as much energy as `speeds`."""
    return float(np.cbrt(np.mean(speeds**3)))


def root_mean_cube_day(speeds: Floats) -> Floats:
    """The mean shape of the days, scaled so that its mean is their root-mean-cube speed."""
    windy = speeds[speeds.mean(axis=1) > 0]  # a dead calm day has no shape
    if not len(windy):
        return np.zeros(speeds.shape[1])
    # The thesis scales the shape to a sum of 1, which would divide the speed by 24. Its mean must be 1.
    shape = (windy / windy.mean(axis=1, keepdims=True)).mean(axis=0)
    return shape * root_mean_cube(speeds)


def sinusoidal_day(speeds: Floats) -> Floats:
    """A cosine with the root-mean-cube speed of `speeds`, and with their mean too, unless it would dip below zero."""
    steps = speeds.shape[1]
    if not speeds.any():
        return np.zeros(steps)
    # The mean cube of 1 + a·cos is 1 + 1.5·a².
    amplitude = np.sqrt(np.clip(((root_mean_cube(speeds) / speeds.mean()) ** 3 - 1) / 1.5, 0, 1))
    shape = 1 + amplitude * np.cos(2 * np.pi * ((np.arange(steps) + 0.5) / steps - SINUSOID_PEAK_HOUR / 24))
    return shape * root_mean_cube(speeds) / root_mean_cube(shape)
