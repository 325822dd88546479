"""Steps from a gauge or a manometer to a head or an absolute pressure."""

from flowlib.catalogue.wording import mistake
from flowlib.questions.steps import Step

U_TUBE = Step(
    "Turn the reading into a head of the flowing fluid. It is the difference of the two densities that counts.",
    "h = R * (rho_gauge / rho - 1) [m]",
    mistakes=[
        mistake("the − 1 dropped from the manometer", "h = R * rho_gauge / rho"),
        mistake("manometer reading taken as head", "h = R"),
    ],
)
OIL_HEAD = Step(
    "Turn the reading into a head of the flowing oil. Over the height R one leg holds mercury and the other "
    "oil, so it is the difference of their densities that counts.",
    "rho = sg * water [kg/m³]",
    "h = R * (mercury / rho - 1) [m of oil]",
    mistakes=[
        *U_TUBE.where(rho_gauge="mercury").mistakes,
        mistake("oil treated as water", "rho = water"),
        mistake("(S_m − 1)/S for S_m/S − 1", "h = R * (mercury - water) / rho"),
    ],
)
OIL_READING = Step(
    "Turn the head into a height of mercury. Oil lies on the mercury, so its density enters here.",
    "rho = sg * water [kg/m³]",
    "R = h / (mercury / rho - 1) [m]",
    mistakes=[
        mistake("the − 1 dropped from the manometer", "R = h * rho / mercury"),
        mistake("manometer reading taken as head", "R = h"),
        mistake("oil treated as water", "rho = water"),
        mistake("(S_m − 1)/S for S_m/S − 1", "R = h * rho / (mercury - water)"),
    ],
)
VACUUM = Step(
    "Write both pressures as heads of the flowing liquid, and subtract. A vacuum is a negative gauge pressure.",
    "h_1 = p1 / (rho * g) [m]",
    "h_2 = -vacuum_mHg * (mercury / rho) [m]",
    "h = h_1 - h_2 [m]",
    mistakes=[
        mistake("vacuum given the wrong sign", "h_2 *= -1"),
        mistake("static pressure left out", "h_2 = 0"),
        mistake("vacuum taken as a head of the liquid", "h_2 = -vacuum_mHg"),
        mistake("vacuum taken as a U-tube reading", "h_2 = -vacuum_mHg * (mercury / rho - 1)"),
    ],
)
ABSOLUTE = Step(
    "The gas law takes the absolute pressure and the absolute temperature.",
    "p = p_atm + p_gauge [Pa]",
    "T = T_celsius + 273.15 [K]",
    mistakes=[
        mistake("gauge pressure in the gas law", "p = p_gauge"),
        mistake("atmospheric pressure in the gas law", "p = p_atm"),
        mistake("Celsius in the gas law", "T = T_celsius"),
    ],
)
