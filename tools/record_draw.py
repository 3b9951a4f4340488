"""`python -m tools.record_draw` makes the README's animation, by pressing Draw in a browser."""

import io

from PIL import Image
from playwright.sync_api import sync_playwright

import rqmc_ui
from tools.browsing import ROOT, launched

PATH = ROOT / "docs" / "draw.gif"
_LINK = "start?integrand=sine_product&s=2&sampler=lattice-shift&m=64"
# A button, how often it is pressed, and the milliseconds for which each result stays.
_PRESSES = [("Reset", 1, 700), ("Draw", 10, 450), ("+ 1 interval", 10, 220), ("+ 100", 10, 280)]
_LAST_PAUSE = 2500


def main() -> None:
    frames, pauses = [], []
    with sync_playwright() as playwright:
        window = {"width": 900, "height": 720}
        tab = launched(playwright).new_page(viewport=window, reduced_motion="reduce")
        tab.set_content(rqmc_ui.view(_LINK).to_html())
        tab.add_style_tag(content=".hands-on { padding: 6px; }")
        for name, times, pause in _PRESSES:
            for _ in range(times):
                tab.get_by_role("button", name=name, exact=True).press("Enter")
                frames.append(Image.open(io.BytesIO(tab.locator(".hands-on").screenshot())))
                pauses.append(pause)
    palette = frames[-1].convert("RGB").quantize(255)
    first, *rest = (
        frame.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames
    )
    first.save(
        PATH, save_all=True, append_images=rest, duration=[*pauses[:-1], _LAST_PAUSE], loop=0
    )


if __name__ == "__main__":
    main()
