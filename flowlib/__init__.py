"""Flow measurement: the devices, their calculators, and the self-check for homework.

Names load when first used, so a script that needs only the physics never imports widgets or pint.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "Venturi": "flowlib.physics.constrictions",
    "OrificePlate": "flowlib.physics.constrictions",
    "FlowNozzle": "flowlib.physics.constrictions",
    "TankOrifice": "flowlib.physics.tank_orifice",
    "PitotTube": "flowlib.physics.pitot",
    "RectangularWeir": "flowlib.physics.weirs",
    "VNotch": "flowlib.physics.weirs",
    "TrapezoidalWeir": "flowlib.physics.weirs",
    "manometer_head": "flowlib.physics.manometer",
    "manometer_reading": "flowlib.physics.manometer",
    "drain_time": "flowlib.physics.draining",
    "Outlet": "flowlib.physics.outlet",
    "RangeWarning": "flowlib.physics.arguments",
    "CipollettiWeir": "flowlib.physics.weirs",
    "tank_level": "flowlib.physics.draining",
    "Rotameter": "flowlib.physics.rotameter",
    "reynolds_number": "flowlib.physics.properties",
    "ideal_gas_density": "flowlib.physics.properties",
    "mean_to_centre": "flowlib.physics.traverse",
    "equal_area_radii": "flowlib.physics.traverse",
    "traverse_discharge": "flowlib.physics.traverse",
    "GasNozzle": "flowlib.physics.gases",
    "critical_pressure_ratio": "flowlib.physics.gases",
    "expansibility": "flowlib.physics.gases",
    "flow_coefficient": "flowlib.physics.coefficients",
    "cd_from_flow_coefficient": "flowlib.physics.coefficients",
    "contraction_coefficient": "flowlib.physics.coefficients",
    "cd_from_jet": "flowlib.physics.coefficients",
    "cc_from_cd": "flowlib.physics.coefficients",
    "cv_from_cd": "flowlib.physics.coefficients",
    "pressure_recovery": "flowlib.physics.losses",
    "loss_coefficient": "flowlib.physics.losses",
    "permanent_loss": "flowlib.physics.losses",
    "discharge_coefficient": "flowlib.physics.correlations",
    "CorrelatedMeter": "flowlib.physics.correlated_meter",
    "TransitTimeMeter": "flowlib.physics.ultrasonic",
    "DopplerMeter": "flowlib.physics.ultrasonic",
    "profile_factor": "flowlib.physics.ultrasonic",
    "LaserDoppler": "flowlib.physics.laser_doppler",
    "turbulence_intensity": "flowlib.physics.laser_doppler",
    "Signal": "flowlib.physics.spectra",
    "piv": "flowlib.physics.piv.analysis",
    "simulate_piv": "flowlib.physics.piv.simulator",
    "read_image_pair": "flowlib.images",
    "fit_cd": "flowlib.physics.calibration",
    "fit_power_law": "flowlib.physics.calibration",
    "simulate_collection": "flowlib.physics.calibration",
    "uncertainty_budget": "flowlib.physics.uncertainty",
    "read_lab_file": "flowlib.tables.lab_file",
    "check": "flowlib.questions.selfcheck",
    "quiz": "flowlib.quizzes.quiz",
    "lab": "flowlib.rig.lab",
    "calculator": "flowlib.calculators",
    "practice": "flowlib.exercises",
    "Problem": "flowlib.questions.problem",
    "Part": "flowlib.questions.problem",
    "Step": "flowlib.questions.steps",
    "Mistake": "flowlib.questions.steps",
    "catalogue": "flowlib.catalogue",
    "units": "flowlib.quantities.registry",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'flowlib' has no attribute {name!r}")
    home = import_module(_HOMES[name])
    value = globals()[name] = home if home.__name__.endswith(f".{name}") else getattr(home, name)
    return value


def __dir__() -> list[str]:
    return __all__
