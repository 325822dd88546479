import numpy as np
import pytest
from scipy import ndimage

from flowlib import RangeWarning, piv, simulate_piv, units
from flowlib.physics.piv.deformation import warp
from flowlib.physics.piv.outliers import fill_holes, find_outliers


def parabola(size):
    return lambda x, y: (8 * (1 - (2 * y / (size - 1) - 1) ** 2), 0)


@pytest.fixture(scope="module")
def pair():
    return simulate_piv((3.3, -1.7), shape=(192, 256), seed=1)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("size", [256, 512])
@pytest.mark.parametrize("flow", ["uniform", "parabola"])
def test_rms_error_is_within_a_twentieth_of_a_pixel(flow, size, seed):
    displacement = parabola(size) if flow == "parabola" else lambda x, y: (3.3, -1.7)
    pair = simulate_piv(displacement, shape=(size, size), seed=seed)
    for options in ({"windows": (32, 32)}, {}):
        field = piv(pair.first, pair.second, **options)
        dx, dy = displacement(field.x, field.y)
        error = np.sqrt(np.mean(np.hypot(field.dx - dx, field.dy - dy)[1:-1, 1:-1] ** 2))
        assert error <= 0.05
        assert pair.rms_error(field) == pytest.approx(error)


@pytest.mark.parametrize("shift", [0.5, 1.5, -2.5])
def test_interpolation_adds_little_error_where_it_is_worst(shift):
    # Each image is warped by half of the shift, and a quarter of a pixel is where a spline errs most.
    pair = simulate_piv((shift, shift), seed=4)
    assert pair.rms_error(piv(pair.first, pair.second)) < 0.016


def test_a_texture_shifted_without_the_simulator_is_measured():
    first = ndimage.gaussian_filter(np.random.default_rng(0).random((160, 200)), 1, mode="wrap")
    second = np.fft.ifft2(ndimage.fourier_shift(np.fft.fft2(first), (2.25, -5.6))).real
    field = piv(first, second)
    assert field.dx[1:-1, 1:-1] == pytest.approx(-5.6, abs=0.05)
    assert field.dy[1:-1, 1:-1] == pytest.approx(2.25, abs=0.05)


def test_deformation_is_what_resolves_shear():
    pair = simulate_piv(parabola(256))
    once, twice = (pair.rms_error(piv(pair.first, pair.second, windows=w)) for w in (32, (32, 32)))
    assert once > 3 * twice


def test_a_vortex_turns_the_right_way():
    pair = simulate_piv(lambda x, y: (-(y - 100) / 25, (x - 100) / 25), shape=(200, 200))
    assert pair.rms_error(piv(pair.first, pair.second)) < 0.05


def test_a_dark_patch_is_flagged_and_filled(pair):
    second = pair.second.copy()
    second[64:128, 96:160] = np.random.default_rng(0).integers(8, 13, (64, 64))
    field = piv(pair.first, second)
    inside = (abs(field.x - 127.5) < 10) & (abs(field.y - 95.5) < 10)
    assert field.replaced[inside].all()
    assert field.dx[inside] == pytest.approx(3.3, abs=0.5)


def test_glare_and_the_range_of_grey_levels_do_not_matter(pair):
    glare = 400 * np.exp(-(((np.arange(256) - 128) / 40) ** 2))
    assert pair.rms_error(piv((pair.first + glare) * 1e-4, (pair.second + glare) * 250)) < 0.05


def test_masked_windows_have_no_vector(pair):
    wall = np.zeros(pair.first.shape, bool)
    wall[:, :70] = True
    first, second = (np.where(wall, pair.first, image) for image in (pair.first, pair.second))
    field = piv(first, second, mask=wall)
    assert (np.isnan(field.dx) == (field.x < 70)).all()
    assert field.dx[field.x > 90] == pytest.approx(3.3, abs=0.2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(2, 6))
def test_unrelated_images_never_pass_silently(pair, seed):
    other = simulate_piv((0, 0), shape=pair.first.shape, seed=seed)
    with pytest.raises((ValueError, RangeWarning), match="No window|unreliable"):
        piv(pair.first, other.second)


def test_blank_images_are_refused():
    with pytest.raises(ValueError, match="No window"):
        piv(np.ones((64, 64)), np.ones((64, 64)))


def test_one_window_is_enough(pair):
    field = piv(pair.first[:32, :32], pair.second[:32, :32], windows=(32, 32))
    assert (field.x.item(), field.y.item()) == (15.5, 15.5)
    assert field.dx.item() == pytest.approx(3.3, abs=0.1)


def test_velocity_converts_units(pair):
    u, v = piv(pair.first, pair.second).velocity(0.1 * units.mm, 2 * units.ms)
    assert (u.mean(), v.mean()) == pytest.approx((0.165, -0.085), rel=0.01)


def test_warp_agrees_with_scipy():
    random = np.random.default_rng(0)
    image, (dx, dy) = random.random((40, 50), np.float32), random.uniform(-3, 3, (2, 40, 50))
    y, x = np.indices(image.shape)
    points = [(y + dy).clip(0, 39), (x + dx).clip(0, 49)]
    expected = ndimage.map_coordinates(image, points, order=5, mode="mirror")
    assert warp(image, dx, dy) == pytest.approx(expected, abs=1e-5)


def test_the_outlier_test_keeps_a_crest_and_rejects_strays():
    dx = np.tile([[0.0], [2], [4], [6], [4], [2], [0]], 9)
    dx[0, 3], dx[5, 4] = -9, 15
    assert np.argwhere(find_outliers(dx, np.zeros_like(dx))[:, 1:-1]).tolist() == [[0, 2], [5, 3]]


def test_holes_fill_from_their_rim():
    grid = np.full((7, 7), 2.0)
    grid[1:6, 1:6] = np.nan
    assert (fill_holes(grid) == 2).all()


def test_the_seed_decides_the_images():
    one, same, other = (simulate_piv((1, 0), shape=(32, 32), seed=seed).first for seed in (1, 1, 2))
    assert (one == same).all()
    assert (one != other).any()


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"windows": 500}, "windows"),
        ({"windows": (32.5,)}, "windows"),
        ({"windows": ()}, "windows"),
        ({"overlap": 16}, "overlap"),
        ({"mask": np.ones((3, 3))}, "mask"),
        ({"second": np.ones((70, 70))}, "one size"),
        ({"first": "a.png"}, "read_image_pair"),
    ],
)
def test_bad_arguments_are_named(pair, options, named):
    with pytest.raises(ValueError, match=named):
        piv(**{"first": pair.first, "second": pair.second} | options)
