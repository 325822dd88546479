import numpy as np
import pytest
from PIL import Image

from flowlib import images, piv, read_image_pair, simulate_piv

PAIR = simulate_piv((2.4, -1.1), shape=(96, 128))
FRAMES = [Image.fromarray(PAIR.first), Image.fromarray(PAIR.second)]


@pytest.mark.parametrize(
    ("suffix", "mode"), [("png", "L"), ("png", "RGBA"), ("bmp", "P"), ("jpg", "RGB"), ("tif", "F")]
)
def test_common_formats_give_the_displacement(tmp_path, suffix, mode):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for frame, path in zip(FRAMES, paths, strict=True):
        frame.convert(mode).save(path)
    assert PAIR.rms_error(piv(*read_image_pair(*paths))) < 0.06


def test_a_two_frame_tiff_keeps_its_sixteen_bits(tmp_path):
    deep = [image.astype(np.uint16) * 250 for image in (PAIR.first, PAIR.second)]
    Image.fromarray(deep[0]).save(
        tmp_path / "pair.tif", save_all=True, append_images=[Image.fromarray(deep[1])]
    )
    assert np.array_equal(read_image_pair(tmp_path / "pair.tif"), deep)


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("small.png", "128 x 96 and 50 x 40"),
        ("absent.png", "no file"),
        ("text.png", "cannot be read"),
        ("cut.png", "cannot be read"),
        ("large.png", "megapixels"),
        (None, "one file for each"),
    ],
)
def test_unusable_files_are_explained(tmp_path, monkeypatch, second, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(images, "MAX_PIXELS", 20_000)
    FRAMES[0].save("a.png")
    Image.new("L", (50, 40)).save("small.png")
    Image.new("L", (200, 200)).save("large.png")
    (tmp_path / "text.png").write_bytes(b"words")
    (tmp_path / "cut.png").write_bytes((tmp_path / "a.png").read_bytes()[:2000])
    with pytest.raises(ValueError, match=message):
        read_image_pair("a.png", second)
