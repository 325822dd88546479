"""Steps that many problems share. Each brings its mistakes with it, under one name and one wording."""

from flowlib.catalogue.meters import (
    BEAM,
    METER_FLOW,
    METER_GEOMETRY,
    METER_HEAD,
    PATH,
    PIPE_FLOW,
    PITOT,
    SIZING,
    SUDDEN_EXPANSION,
    THROAT_SPEED,
)
from flowlib.catalogue.notches import RECTANGLE, V_NOTCH
from flowlib.catalogue.pressures import ABSOLUTE, OIL_HEAD, OIL_READING, U_TUBE, VACUUM
from flowlib.catalogue.rotameter import FLOAT_BALANCE, GAP_FLOW
from flowlib.catalogue.signals import noise
from flowlib.catalogue.wording import coefficient, mistake, remembered

__all__ = [
    "ABSOLUTE",
    "BEAM",
    "FLOAT_BALANCE",
    "GAP_FLOW",
    "METER_FLOW",
    "METER_GEOMETRY",
    "METER_HEAD",
    "OIL_HEAD",
    "OIL_READING",
    "PATH",
    "PIPE_FLOW",
    "PITOT",
    "RECTANGLE",
    "SIZING",
    "SUDDEN_EXPANSION",
    "THROAT_SPEED",
    "U_TUBE",
    "VACUUM",
    "V_NOTCH",
    "coefficient",
    "mistake",
    "noise",
    "remembered",
]
