"""The profile of level PV modules by the Evans model, which needs neither the sun's position nor the date."""

from collections.abc import Mapping

import numpy as np

from headframe.arrays import Floats
from headframe.profiles.inputs import ASSUMED_AIR_C, Computed
from headframe.site.schema.solar import EvansPv


def evans_profile(pv: EvansPv, inputs: Mapping[str, Floats]) -> Computed:
    method = f"Level modules by the Evans model, with inverters that are {pv.inverter_efficiency * 100:g} % efficient."
    if "temp_air" not in inputs:
        method += f" The air is assumed to be at {ASSUMED_AIR_C:g} °C."
    return Computed(evans_share(pv, inputs["ghi"], inputs.get("temp_air", ASSUMED_AIR_C)), method)


def evans_share(pv: EvansPv, ghi: Floats, temp_air: Floats | float) -> Floats:
    """AC output as a share of the DC rating, which holds at 1,000 W/m² and 25 °C."""
    suns = ghi.clip(min=0) / 1000
    temp_cell = temp_air + pv.cell_rise_k * suns / 0.8
    decades = np.log10(suns, out=np.zeros_like(suns), where=suns > 0)
    efficiency = 1 + pv.temperature_coefficient_per_k * (temp_cell - 25) + pv.light_coefficient * decades
    return pv.inverter_efficiency * suns * efficiency.clip(min=0)
