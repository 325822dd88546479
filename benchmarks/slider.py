"""What a slider move costs the kernel: a calculator against `interact` with Matplotlib.

    python benchmarks/slider.py [MOVES]

Both run in one real kernel, and get the message that a browser sends when a slider moves. The time is
from sending it until the kernel is idle with its replies delivered; the browser's painting is left out
on both sides. The peer draws the very same shapes and labels on a new figure, through the inline backend
at its default resolution, as `interact` is normally used. Exits with 1 if a ratio is above a fifth.
"""

import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

import ipywidgets as widgets
from jupyter_client.blocking import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

from flowlib.calculators import Model, calculator, load, names
from flowlib.calculators.frame import Canvas, Number
from flowlib.calculators.frame.rows import NumberRow, stops
from flowlib.display.canvas import COLOURS, HEIGHT, WIDTH, Dots, Text
from flowlib.display.labels import as_text

TARGET = 0.2


def draw_with_matplotlib(pictures: list[Canvas]) -> None:
    import matplotlib.pyplot as plt

    # Bare axes spare Matplotlib its own ticks, which favours it.
    figure = plt.figure(figsize=(len(pictures) * WIDTH / 100, HEIGHT / 100))
    for i, picture in enumerate(pictures):
        axes = figure.add_axes(
            (i / len(pictures), 0, 1 / len(pictures), 1), xlim=(0, WIDTH), ylim=(HEIGHT, 0)
        )
        axes.set_axis_off()
        for shape in picture.shapes:
            if isinstance(shape, Text):
                align = {"start": "left", "middle": "center", "end": "right"}[shape.anchor]
                colour = COLOURS[shape.colour][1]
                axes.text(
                    shape.x, shape.y, as_text(shape.label), ha=align, size=0.7 * shape.size, color=colour
                )
                continue
            xy = list(zip(*(shape.centres if isinstance(shape, Dots) else shape.points), strict=True))
            if isinstance(shape, Dots):
                axes.plot(*xy, "o", ms=1.4 * shape.radius, c=COLOURS[shape.colour][1], alpha=shape.opacity)
            elif shape.fill:
                axes.fill(*xy, color=COLOURS[shape.fill][1], alpha=shape.opacity, lw=0)
            else:
                style, colour = "--" if shape.dashed else "-", COLOURS[shape.stroke or "ink"][1]
                axes.plot(*xy, style, lw=0.7 * shape.width, c=colour, alpha=shape.opacity)
    plt.show()


def build(name: str) -> None:
    """In the kernel: show both, and print their sliders' ids and the starting position."""
    model, ours = Model(load(name)), calculator(name)
    numbers = (c for c in model.spec.controls if isinstance(c, Number))
    number = next(c for c in numbers if c.name != model.unknown and c.when(model.values))
    row = ours._rows[number.name]
    assert isinstance(row, NumberRow)
    values = stops(number, number.kind.si)

    def redraw(position: int) -> None:
        model.set(number.name, number.kind.si.to_si(values[position]))
        draw_with_matplotlib(model.evaluate().pictures)

    peer = widgets.IntSlider(row.slider.value, max=row.slider.max)
    widgets.interact(redraw, position=peer)
    print("sliders", row.slider.model_id, peer.model_id, row.slider.value, row.slider.max)


def replies(client: BlockingKernelClient, request: str) -> list[dict[str, Any]]:
    messages = []
    while True:
        message = client.get_iopub_msg(timeout=60)
        if message["msg_type"] == "error":
            raise RuntimeError(message["content"]["evalue"])
        messages.append(message["content"])
        if (
            message["parent_header"].get("msg_id") == request
            and messages[-1].get("execution_state") == "idle"
        ):
            return messages


def move(client: BlockingKernelClient, slider: str, position: int, evidence: str) -> float | None:
    """None if no picture came back, as when the slider lands on an impossible setting."""
    update = {"method": "update", "state": {"value": position}, "buffer_paths": []}
    message = client.session.msg("comm_msg", {"comm_id": slider, "data": update})
    start = time.perf_counter()
    client.shell_channel.send(message)
    received = replies(client, message["header"]["msg_id"])
    seconds = time.perf_counter() - start
    return seconds if evidence in str(received) else None


def compare(client: BlockingKernelClient, name: str, moves: int) -> tuple[float, float]:
    printed = "".join(reply.get("text", "") for reply in replies(client, client.execute(f"build({name!r})")))
    ours, peer, start, top = printed.split("sliders")[1].split()
    step = -1 if int(start) > int(top) / 2 else 1
    # New positions as far as they go, so that no cache answers; the first move only warms up.
    positions = [int(start) + step * (1 + i % max(int(top) // 5, 2)) for i in range(moves + 1)]
    times = [(move(client, ours, p, "<svg"), move(client, peer, p, "image/png")) for p in positions][1:]
    times = [pair for pair in times if None not in pair]
    if 2 * len(times) < moves:
        raise RuntimeError(f"most moves of {name} sent back no picture")
    return median(t[0] for t in times), median(t[1] for t in times)


def main(moves: int) -> int:
    manager, client = start_new_kernel(cwd=str(Path(__file__).parent))
    worst = 0.0
    try:
        replies(client, client.execute("%matplotlib inline\nfrom slider import build"))
        print(
            f"{'calculator':<14}{'ours, ms':>10}{'interact, ms':>14}{'ratio':>8}   (median of {moves} moves)"
        )
        for name in names():
            ours, peer = compare(client, name, moves)
            worst = max(worst, ours / peer)
            print(f"{name:<14}{1000 * ours:>10.1f}{1000 * peer:>14.1f}{ours / peer:>8.3f}")
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    print(f"worst ratio {worst:.3f}; the target is at most {TARGET}")
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 15))
