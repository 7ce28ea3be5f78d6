"""A mixed tank of hot water that is charged through a coil.

After Romero, Optimal design and control of mine site energy supply systems (2016), equations 10-1 to 10-8.
"""

import math

from headframe.site.schema.operation import HeatTank

_SUBSTEPS = 20


def after_a_step(
    tank: HeatTank,
    kwh_per_k: float,
    temperature_c: float,
    ambient_c: float,
    sent_kw: float,
    drawn_kw: float,
    hours: float,
) -> tuple[float, float, float]:
    """The tank's temperature in °C, its mean loss in kW, and the kWh that kept it from falling below `empty_c`.

    The coil's flow is set to carry `sent_kw` between the supply and the empty temperature. It passes less to a warm
    tank. The source's mean temperature lets it pass up to twice what was sent to a cold one, so that is capped.
    """
    flow_kw_per_k = sent_kw / (tank.supply_c - tank.empty_c)
    coil = tank.coil_kw_per_k / (1 + tank.coil_kw_per_k / (2 * flow_kw_per_k)) if sent_kw > 0 else 0.0
    lost = topped_up = 0.0
    span = hours / _SUBSTEPS
    for _ in range(_SUBSTEPS):
        passed = coil * (tank.supply_c - temperature_c)
        loss = tank.loss_kw_per_k * (temperature_c - ambient_c)
        # The equation is linear between the cap's edges, so each substep is solved exactly.
        rate = (tank.loss_kw_per_k + (coil if passed < sent_kw else 0.0)) * span / kwh_per_k
        rise = (
            (min(passed, sent_kw) - drawn_kw - loss) * span / kwh_per_k * (-math.expm1(-rate) / rate if rate else 1.0)
        )
        lost += (loss + tank.loss_kw_per_k * rise / 2) / _SUBSTEPS
        topped_up += max(tank.empty_c - temperature_c - rise, 0.0) * kwh_per_k
        temperature_c = max(temperature_c + rise, tank.empty_c)
    return temperature_c, lost, topped_up
