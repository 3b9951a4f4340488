"""Twenty browsers on one server, changing controls together while one asks for far too much."""

import asyncio
import statistics
import time
from typing import Any

from playwright.async_api import async_playwright

from benchmarks import servers
from benchmarks.report import Row, show
from rqmc_core.compiled.jit import KERNELS
from tools.browsing import CHART, FINISHED, WINDOW, Server, launched

BROWSERS, CHANGES = 20, 2
_PAGES = (
    "convergence",
    "error_distribution",
    "moments",
    "coverage",
    "allocation",
    "mixed_sequences",
)
_HUGE = "error_distribution?integrand=asian_option&s=128&m=1048576&r=1000000"
_LARGE = (
    "error_distribution?integrand=asian_option&s={k}&m=1048576&r=10",
    "error_distribution?m=16&r=1000000&seed={k}",
    "coverage?preset=uniform&mode=fresh&m=1-16&r=200&trials=10000&seed={k}",
    "point_sets?view=lattice&size=1048576&dimension={k}",
)
_UPLOADERS = 3
_MOST_SLOWDOWN = 2
_FOLLOW = """(link) => {
  history.pushState({}, "", link);
  dispatchEvent(new PopStateEvent("popstate"));
}"""


async def _opened(browser: Any, url: str) -> Any:
    tab = await (await browser.new_context(viewport=WINDOW)).new_page()
    tab.set_default_timeout(servers.PATIENCE)
    await tab.goto(url)
    return tab


async def _change(tab: Any, k: int, turn: int) -> float:
    """Seconds until the page shows the result of a setting that only this user has."""
    began, own = time.perf_counter(), 1000 * (k + 1) + turn
    if k < _UPLOADERS:
        content = f"{own}.1\n{own}.3\n{own}.2\n{own}.{turn + 4}".encode()
        file = {"name": "run.txt", "mimeType": "text/plain", "buffer": content}
        await tab.locator("input[type=file]").set_input_files(file)
        await tab.get_by_text(f"The first is {own}.1").wait_for()
    else:
        await tab.get_by_role("spinbutton", name="Seed").fill(str(own))
        await tab.keyboard.press("Enter")
        await tab.wait_for_url(f"**seed={own}*")
    await tab.wait_for_selector(FINISHED)
    return time.perf_counter() - began


async def _survives_a_large_request(tab: Any, k: int) -> bool:
    link = _LARGE[k % len(_LARGE)].format(k=k + 2)
    await tab.evaluate(_FOLLOW, link)
    await tab.wait_for_selector('[data-test-script-state="running"]')
    await tab.wait_for_selector(FINISHED)
    return not await tab.get_by_test_id("stException").count()


async def _is_own(tab: Any, k: int, turn: int) -> bool:
    """Whether it has no traceback, and shows its own user's setting or upload."""
    own = str(1000 * (k + 1) + turn)
    if k < _UPLOADERS:
        shown = await tab.locator(".notice").inner_text()
    else:
        shown = await tab.get_by_role("spinbutton", name="Seed").input_value()
    return own in shown and not await tab.get_by_test_id("stException").count()


async def _lesson(server: Server) -> list[Row]:
    peak = 0

    async def watch_memory() -> None:
        nonlocal peak
        while True:
            peak = max(peak, server.process.memory_info().rss)
            await asyncio.sleep(0.05)

    async def round_of_changes(turns: range) -> list[float]:
        async def student(k: int) -> list[float]:
            return [await _change(tabs[k], k, turn) for turn in turns]

        return [t for times in await asyncio.gather(*map(student, range(len(tabs)))) for t in times]

    async with async_playwright() as playwright:
        watching, tabs = asyncio.create_task(watch_memory()), []
        browser = await launched(playwright)
        for k in range(BROWSERS - 1):
            link = "your_problem?view=check" if k < _UPLOADERS else _PAGES[k % len(_PAGES)]
            tabs.append(tab := await _opened(browser, f"{server.url}/{link}"))
            await tab.wait_for_selector(CHART)
            await tab.wait_for_selector(FINISHED)
            if k >= _UPLOADERS:
                await tab.get_by_text("More settings").click()
        before = server.cpu_seconds()
        calm = await round_of_changes(range(CHANGES))
        work = (server.cpu_seconds() - before) / len(calm)
        greedy = await _opened(browser, f"{server.url}/{_HUGE}")
        await greedy.get_by_role("button", name="Run it").click()
        busy = await round_of_changes(range(CHANGES, 2 * CHANGES))
        still_running = await greedy.get_by_text("Computing: about").count()
        own = sum([await _is_own(tab, k, 2 * CHANGES - 1) for k, tab in enumerate(tabs)])
        sound = sum(await asyncio.gather(*map(_survives_a_large_request, tabs, range(len(tabs)))))
        await greedy.goto(f"{server.url}/your_problem?view=check")
        await greedy.wait_for_selector(CHART)
        leaks = await greedy.locator(".notice").count()
        watching.cancel()
    usual, loaded = statistics.median(calm), statistics.median(busy)
    waits = f"{loaded:.1f} s, against {usual:.1f} s without it; at most {max(busy):.0f} s"
    print(f"\nThe server works for {work:.2f} s at each change.")
    return [
        Row(
            ("Pages sound, and showing their own user's data", f"{own} of {len(tabs)}", "all"),
            own == len(tabs),
        ),
        Row(
            ("Pages sound after large requests from all", f"{sound} of {len(tabs)}", "all"),
            sound == len(tabs),
        ),
        Row(("Uploads seen by another user", str(leaks), "0"), leaks == 0),
        Row(
            ("Median wait beside a huge request", waits, f"≤ {_MOST_SLOWDOWN}×"),
            still_running and loaded <= _MOST_SLOWDOWN * usual,
        ),
        Row(
            ("Peak memory of the server", f"{peak / 2**20:,.0f} MB", "≤ 1,500"),
            peak <= 1500 * 2**20,
        ),
    ]


def main() -> bool:
    for kernel in KERNELS:
        _ = kernel.compiled
    with servers.ours(RQMC_PRECOMPILE="0") as server:
        rows = asyncio.run(_lesson(server))
    return show(
        f"A class of {BROWSERS} browsers, on the same cores as the server",
        ("What", "Measured", "Target"),
        rows,
    )
