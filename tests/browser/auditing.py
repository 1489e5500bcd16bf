"""Whether a page can be used by all: axe-core's rules, its width, and where the focus is."""

from axe_playwright_python.sync_playwright import Axe

PHONE = {"width": 390, "height": 844}
# All of axe's usual rules, and WCAG 2.2's size of targets, which it leaves off unasked.
_OPTIONS = {"resultTypes": ["violations"], "rules": {"target-size": {"enabled": True}}}
_ALL = """function* all(root) {
    for (const element of root.querySelectorAll("*")) {
        yield element
        if (element.shadowRoot) yield* all(element.shadowRoot)
    }
}"""
# The preview of a file is a table of any width, which scrolls in its own box.
_TOO_WIDE = f"""() => {{ {_ALL}
    return [...all(document)].filter((element) => {{
        if (!element.checkVisibility({{visibilityProperty: true}})) return false
        if (element.closest(".rows")) return false
        const scrolls = /auto|scroll/.test(getComputedStyle(element).overflowX)
        const {{left, right}} = element.getBoundingClientRect()
        const isOut = left < -1 || right > innerWidth + 1
        return scrolls && element.scrollWidth > element.clientWidth + 1
            || isOut && element.matches("html, button, input, select, canvas, .popover, .card")
    }}).map((element) => "too wide: " + element.outerHTML.slice(0, 120))
}}"""
_CUT = f"""(selector) => {{ {_ALL}
    const isCut = (e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 3
    return [...all(document)].filter((e) => e.matches(selector) && e.checkVisibility() && isCut(e))
        .map((element) => element.textContent)
}}"""
# axe misses a modal dialog in a shadow root, and would read the inert page against its colours.
_VIOLATIONS = f"""async (options) => {{ {_ALL}
    const modal = [...all(document)].find((element) => element.matches(":modal"))
    return (await axe.run(modal ?? document, options)).violations
}}"""
_FOCUSED = """() => {
    let element = document.activeElement
    while (element.shadowRoot?.activeElement) element = element.shadowRoot.activeElement
    return element.ariaLabel ?? element.textContent
}"""


def too_wide(page):
    return page.evaluate(_TOO_WIDE)


def cut_text(page, selector):
    """The text of each visible element that matches, and has too little room for it."""
    return page.evaluate(_CUT, selector)


def barriers(page):
    """What axe objects to, and what scrolls sideways or lies outside the window."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate(_VIOLATIONS, _OPTIONS)
    return too_wide(page) + [
        f"{rule['id']}: {node['html'][:120]} {node['failureSummary']}"
        for rule in found
        for node in rule["nodes"]
    ]


def focused(page):
    return page.evaluate(_FOCUSED)


def tabs_to(page, name, most=60):
    """Press Tab until this control has the focus, and give the number of presses."""
    for presses in range(1, most + 1):
        page.keyboard.press("Tab")
        if focused(page) == name:
            return presses
    raise AssertionError(f"{name!r} is more than {most} Tabs away")
