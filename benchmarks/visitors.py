"""What visitors who come and go leave in the server's memory.

    python -m benchmarks.visitors [--example debian] [--pages 50]

Each page is fetched and its websocket opened, with no browser. The first round fills the caches.
"""

import argparse

from tests.browser.driving import census, eventually, pass_by, running

_AT_ONCE = 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--example", default="fans")
    parser.add_argument("--pages", type=int, default=50)
    arguments = parser.parse_args()
    print("| pages closed | memory | threads | workspaces |\n|---|---|---|---|")
    with running("tests/browser/pausing_app.py", arguments.example) as url:
        for closed in range(0, arguments.pages + 1, _AT_ONCE):
            pass_by(url, _AT_ONCE)
            now = eventually(lambda: census(url), _is_at_rest)
            figures = f"{now['bytes'] / 1e6:,.0f} MB | {len(now['threads'])} | {now['workspaces']}"
            print(f"| {closed or 'first round'} | {figures} |", flush=True)


def _is_at_rest(now: dict) -> bool:
    working = any(name.startswith("dircomm") for name in now["threads"])
    return now["held"] == now["visits"] == now["workspaces"] and not working


if __name__ == "__main__":
    main()
