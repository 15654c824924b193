"""Film lesson 0's explorer for the README: python docs/pictures/make_animation.py"""

import io
from pathlib import Path

from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from book.reels import reels_of
from book.sources import lesson_paths, read_sitting
from book.worker import explorers_of
from ocolib.display import COLORS, Explorer

HERE = Path(__file__).resolve().parent
BAND = 56  # pixels above the picture, for the sliders
FONT = ImageFont.truetype(findfont("DejaVu Sans"), 18)
SMOOTH = 3  # the handles are drawn this much too large, and shrunk

# The moves, and how many milliseconds each is shown.
SCRIPT = [
    ({"day": 0}, 1200),
    *(({"day": day}, 220) for day in range(4, 40, 4)),
    *(({"day": day}, 140) for day in range(40, 180, 12)),
    ({"day": 180}, 1500),
    *(({"cap": cap}, 600) for cap in (135, 120, 105, 120, 135, 150, 165, 180, 165)),
    ({"cap": 150}, 1500),
]


def sliders(explorer: Explorer, width: int, moving: str) -> Image.Image:
    band = Image.new("RGB", (SMOOTH * width, SMOOTH * BAND), "white")
    pen, font = ImageDraw.Draw(band), FONT.font_variant(size=SMOOTH * FONT.size)
    share, y = band.width / len(explorer.controls), band.height / 2
    for place, (name, control) in enumerate(explorer.controls.items()):
        notch = control.values.index(explorer.values[name])
        left, right = (place + 0.3) * share, (place + 0.85) * share
        x = left + (right - left) * notch / (len(control.values) - 1)
        color = COLORS["push-sum" if name == moving else "baseline"]
        pen.text((left - 20 * SMOOTH, y), control.label or name, "black", font, "rm")
        pen.text((right + 20 * SMOOTH, y), control.names[notch], "black", font, "lm")
        pen.line([left, y, right, y], "#DDDDDD", 6 * SMOOTH)
        pen.line([left, y, x, y], color, 6 * SMOOTH)
        pen.ellipse([x - 11 * SMOOTH, y - 11 * SMOOTH, x + 11 * SMOOTH, y + 11 * SMOOTH], color)
    return band.reduce(SMOOTH)


def main() -> None:
    [path] = lesson_paths(["00"])
    reel = reels_of(path.stem, read_sitting(path), HERE)[0]
    explorer = explorers_of(reel.sitting, reel.code)[0]
    frames = []
    for move, _ in SCRIPT:
        explorer.set(**move)
        picture = Image.open(io.BytesIO(explorer.png))
        frame = Image.new("RGB", (picture.width, picture.height + BAND))
        frame.paste(sliders(explorer, picture.width, *move))
        frame.paste(picture, (0, BAND))
        frames.append(frame)
    # With one palette for all, a frame stores only what has changed.
    palette = frames[-1].quantize(255, Image.Quantize.MAXCOVERAGE)
    palette.putpalette([255 if level > 250 else level for level in palette.getpalette() or []])
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [milliseconds for _, milliseconds in SCRIPT]
    first.save(HERE / "slider.gif", save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main()
