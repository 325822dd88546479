"""The lab's marks, against analyses written here with SciPy."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from flowlib import OrificePlate, VNotch, fit_cd, fit_power_law
from flowlib.questions.observe import observe
from flowlib.rig.logbook import Logbook
from flowlib.rig.meters import METERS, SETTINGS, meter_of
from flowlib.rig.tasks import Rules, mark_task
from tests.support.personal import take_readings


def marked(task, logbook, answer=None):
    seen = observe({"logbook": logbook, task: answer}, {"variables": ["logbook", task]})
    return mark_task(task, seen["variables"], Rules())


def columns(runs, zero=1, mm=1000, litres=1000):
    return (runs.gauge - zero * runs.zero) / mm, runs.volume / runs.time / litres


def ideal_flow(runs, head, g=9.81, beta_power=4, power=None, bore=None, tan=None, shape=8 / 15):
    if math.isnan(runs.angle):
        area = math.pi * ((bore or runs.d) / 2000) ** 2
        return area * math.sqrt(2 * g / (1 - (runs.d / runs.D) ** beta_power)) * head ** (power or 0.5)
    return shape * (tan or math.tan(math.radians(runs.angle / 2))) * math.sqrt(2 * g) * head ** (power or 2.5)


def cd(runs, zero=1, mm=1000, litres=1000, spread=stats.sem, power_of_cd=1, **steps):
    head, flow = columns(runs, zero, mm, litres)
    each = (flow / ideal_flow(runs, head, **steps)) ** power_of_cd
    return each.mean(), spread(each)


def law(runs, log=np.log, order=1, **steps):
    line = stats.linregress(*[log(column) for column in columns(runs, **steps)][::order])
    K = math.exp(line.intercept)
    return K, line.slope, K * line.intercept_stderr, line.stderr


def direct_law(runs):
    values, covariance = optimize.curve_fit(
        lambda H, K, N: K * H**N, *columns(runs), p0=law(runs)[:2], xtol=1e-13, ftol=1e-13
    )
    return *values, *np.sqrt(covariance.diagonal())


def free_line(runs):
    head, flow = columns(runs)
    line = stats.linregress(ideal_flow(runs, head), flow)
    return line.slope, line.stderr


def restated(answer, *factors):
    return tuple(value * factor for value, factor in zip(answer, factors, strict=True))


def rounded(answer):
    half = len(answer) // 2
    return [float(f"{value:.{5 if index < half else 3}g}") for index, value in enumerate(answer)]


def some_logbook(number):
    """Any id, and any choice of flows: few or many, bunched or spread, with repeats."""
    rng = random.Random(number)
    low = rng.randrange(1, 13)
    pool = SETTINGS[low : rng.choice([low + 5, len(SETTINGS)])]
    valves = rng.sample(pool, rng.randint(3, 5)) + rng.choices(pool, k=rng.choice([0, 0, 2, 15]))
    return take_readings(f"s{number:03}", (0, *valves))


DEVIATION = "standard deviation for standard error"
ANY_CD = [
    ([], 1, cd),
    ([], 1, lambda r: rounded(cd(r))),
    ([], 1, lambda r: cd(r, g=10)),
    (["zero offset ignored"], 0.7, lambda r: cd(r, zero=0)),
    (["zero offset added"], 0.7, lambda r: cd(r, zero=-1)),
    (["head left in millimetres"], 0.7, lambda r: cd(r, mm=1)),
    (["flow left in litres a second"], 0.7, lambda r: cd(r, litres=1)),
    (["millimetres and litres not converted"], 0.7, lambda r: cd(r, mm=1, litres=1)),
    (["the 2 lost from √(2gh)"], 0.7, lambda r: cd(r, g=9.81 / 2)),
    (["Cd upside down"], 0.7, lambda r: cd(r, power_of_cd=-1)),
    (["slope of a line that misses the origin"], 0.7, free_line),
    ([DEVIATION], 0.8, lambda r: cd(r, spread=np.std)),
    ([DEVIATION], 0.8, lambda r: cd(r, spread=stats.tstd)),
    (
        ["divided by n, not by the degrees of freedom"],
        0.8,
        lambda r: cd(r, spread=lambda x: stats.sem(x, ddof=0)),
    ),
    (["divided by n, not by its root"], 0.8, lambda r: cd(r, spread=lambda x: stats.tstd(x) / len(x))),
    (["variance for standard error"], 0.8, lambda r: cd(r, spread=lambda x: stats.sem(x) ** 2)),
    (
        ["confidence interval for standard error"],
        0.8,
        lambda r: restated(cd(r), 1, stats.t.ppf(0.975, len(r.time) - 1)),
    ),
    (["zero offset ignored", DEVIATION], 0.5, lambda r: cd(r, zero=0, spread=np.std)),
]
PIPE = [
    (["approach factor left out"], 0.7, lambda r: cd(r, beta_power=math.inf)),
    (["β² for β⁴"], 0.7, lambda r: cd(r, beta_power=2)),
    (["pipe area for throat area"], 0.7, lambda r: cd(r, bore=r.D)),
    (["diameter taken as radius"], 0.7, lambda r: cd(r, bore=2 * r.d)),
    (["wrong exponent: the root left off the head"], 0.7, lambda r: cd(r, power=1)),
]
NOTCH = [
    (["wrong exponent: 3/2 on a V-notch"], 0.7, lambda r: cd(r, power=1.5)),
    (["8/15 left out"], 0.7, lambda r: cd(r, shape=1)),
    (["full angle for half"], 0.7, lambda r: cd(r, tan=math.tan(math.radians(r.angle)))),
    (["degrees passed to tan"], 0.7, lambda r: cd(r, tan=math.tan(r.angle / 2))),
]
LAW = [
    ([], 1, law),
    ([], 1, lambda r: rounded(law(r))),
    (["zero offset ignored"], 0.7, lambda r: law(r, zero=0)),
    (["millimetres and litres not converted"], 0.7, lambda r: law(r, mm=1, litres=1)),
    (["wrong exponent: the axes swapped"], 0.7, lambda r: law(r, order=-1)),
    (["log₁₀ undone with exp"], 0.7, lambda r: law(r, log=np.log10)),
    (
        ["intercept given for K"],
        0.7,
        lambda r: (math.log(law(r)[0]), *restated(law(r)[1:], 1, 1 / law(r)[0], 1)),
    ),
    (["fitted to Q, not to ln Q"], 0.7, direct_law),
    (["standard error of ln K for that of K"], 0.8, lambda r: restated(law(r), 1, 1, 1 / law(r)[0], 1)),
    (["standard errors swapped"], 0.8, lambda r: (*law(r)[:2], law(r)[3], law(r)[2])),
]
TASKS = {
    "venturi_cd": ANY_CD + PIPE,
    "orifice_cd": ANY_CD + PIPE,
    "notch_cd": ANY_CD + NOTCH,
    "notch_law": LAW,
}


def exceptions(task, numbers):
    """Where an analysis did not get its own mark and its own names."""
    for number in numbers:
        logbook = some_logbook(number)
        for names, fraction, analyse in TASKS[task]:
            diagnosis = marked(task, logbook, analyse(logbook.runs(task.partition("_")[0])))
            if ([finding.name for finding in diagnosis.findings], diagnosis.fraction) != (names, fraction):
                yield number, names, diagnosis.fraction, diagnosis.lines()


@pytest.mark.parametrize(
    ("task", "first", "count"),
    [("venturi_cd", 0, 8), ("orifice_cd", 12, 8), ("notch_cd", 24, 8), ("notch_law", 36, 40)],
)
def test_a_mark_depends_on_the_analysis_and_never_on_the_noise(task, first, count):
    assert list(exceptions(task, range(first, first + count))) == []


def test_lesson_11s_functions_earn_full_marks():
    logbook = take_readings("s001")
    orifice, notch = logbook.orifice, logbook.notch
    for task, device, runs in [
        ("orifice_cd", OrificePlate(orifice.D / 1000, orifice.d / 1000, cd=1), orifice),
        ("notch_cd", VNotch(notch.angle, cd=1), notch),
    ]:
        found = fit_cd(device, *columns(runs)).cd
        assert marked(task, logbook, (found.value, found.standard_error)).fraction == 1
    fit = fit_power_law(*columns(notch))
    answer = fit.k.value, fit.n.value, fit.k.standard_error, fit.n.standard_error
    assert marked("notch_law", logbook, answer).fraction == 1


def test_each_rig_is_its_own_and_its_readings_find_its_true_cd():
    rigs = {
        tuple((m.sizes, m.cd, m.zero) for m in map(take_readings(f"s{n}", ()).meter, METERS))
        for n in range(300)
    }
    assert len(rigs) == 300
    for name in METERS:
        fits = {n: cd(take_readings(f"s{n}").runs(name)) for n in range(150)}
        inside = [abs(mean - meter_of(f"s{n}", name).cd) < 2.571 * error for n, (mean, error) in fits.items()]
        assert 0.88 < np.mean(inside) < 1  # a 95% interval, with five degrees of freedom


def test_a_logbook_saved_by_the_first_release_is_still_the_rigs():
    lines = [
        "rig 1 of s007",
        "venturi 1 0 25.2 0.00 0.0",
        "venturi 2 20 45.0 40.14 126.9",
        "notch 6 80 109.3 39.82 15.8",
    ]
    logbook = Logbook.parse(lines)
    assert [logbook.meter(reading.meter).gave(reading) for reading in logbook.readings] == [True] * 3


@pytest.mark.parametrize(
    ("valves", "need", "share"),
    [
        ((20, 40, 60, 80, 100), "the valve shut", 0.75),
        ((0, 20, 20, 20, 60, 100), "2 more valve settings", 0.8),
        ((0, 80, 85, 90, 95, 100), "twice the narrowest", 0.75),
    ],
)
def test_readings_that_fall_short_are_told_what_they_need(valves, need, share):
    diagnosis = marked("readings", take_readings("s001", valves))
    assert diagnosis.fraction == pytest.approx(share) and need in diagnosis.parts[0].verdict


def test_too_few_runs_cannot_be_analysed_and_are_flagged():
    logbook = take_readings("s001", (0, 20, 100))
    diagnosis = marked("venturi_cd", logbook, cd(logbook.venturi))
    assert (diagnosis.fraction, bool(diagnosis.flags)) == (0, True)
    assert "too few runs" in diagnosis.messages[0]


def test_with_no_zero_reading_the_offset_is_named():
    logbook = take_readings("s001", (20, 40, 60, 80, 100))
    diagnosis = marked("orifice_cd", logbook, cd(replace(logbook.orifice, zero=0.0)))
    assert [finding.name for finding in diagnosis.findings] == ["zero offset ignored"]


def test_invented_readings_are_flagged_and_do_not_count_but_their_analysis_does():
    honest = take_readings("s001")
    tidied = [
        r._replace(volume=r.volume + 0.3) if r.meter == "notch" and r.valve else r for r in honest.readings
    ]
    logbook = replace(honest, readings=tuple(tidied))
    diagnosis = marked("readings", logbook)
    assert (
        diagnosis.fraction == pytest.approx((1 + 1 + 0.25) / 3)
        and "6 of 21 were edited or made up" in diagnosis.flags[0]
    )
    assert marked("notch_law", logbook, law(logbook.notch)).fraction == 1
    assert marked("readings", replace(honest, owner="s002")).fraction == 0


@pytest.mark.parametrize(
    "answer", [(0, 0), (0.98, 0.01), ("a", "b"), 0.96, (math.nan, math.inf), [[1], [2, 3]], {"a": 1}]
)
def test_guesses_and_nonsense_earn_nothing(answer):
    diagnosis = marked("orifice_cd", take_readings("s001"), answer)
    assert diagnosis.fraction == 0 and diagnosis.messages


def test_a_right_value_keeps_its_share_without_an_uncertainty():
    logbook = take_readings("s001")
    assert marked("venturi_cd", logbook, (cd(logbook.venturi)[0], None)).fraction == 0.6


@pytest.mark.parametrize(
    "line", ["venturi 9 50 nan 1 1", "venturi 9 50 -900 1 1", "notch 9 50 1e5 1e5 0.01", "x"]
)
def test_no_line_in_the_logbook_breaks_the_marking(line):
    logbook = Logbook.parse([*repr(take_readings("s001")).split("\n"), line])
    for task, answer in [("readings", None), ("venturi_cd", (0.5, 0.1)), ("notch_law", (1, 2, 3, 4))]:
        assert marked(task, logbook, answer).messages
