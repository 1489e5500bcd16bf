"""Write docs/reference.md from the docstrings: `python docs/make_reference.py`.

Signatures are read from the source, because those that `inspect` prints change with the versions
of Python and of the libraries.
"""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dircomm_core as dc
from dircomm_app.explorer import Explorer

REFERENCE = Path(__file__).with_name("reference.md")
HEAD = """\
<!-- Made from the docstrings by `python docs/make_reference.py`. Edit those, not this file. -->

# Reference

Every public name of `import dircomm_core as dc`, and the `Explorer` that `dc.explore` returns.
Start with the [tutorial](tutorial.md), or see [the library](library.md) for the names by job.
Of the classes, make only `Settings` yourself: the functions return the others."""
LINE_LENGTH = 88
HIDDEN = {"internal", "Explorer.of"}  # `dc.explore` is the public way to the second
LISTS = {"Args": "parameter", "Attributes": "attribute", "Raises": "raises"}
SECTION = re.compile(rf"^({'|'.join(LISTS)}|Example):\n((?:(?: {{4}}.*)?\n)+)", re.MULTILINE)


def reference() -> str:
    public = {name: getattr(dc, name) for name in dc.__all__} | {"Explorer": Explorer}
    functions = sorted(name for name in public if not inspect.isclass(public[name]))
    classes = sorted(public.keys() - functions)
    groups = {"Functions": functions, "Classes": classes}
    blocks = [HEAD]
    for title, names in groups.items():
        links = ", ".join(f"[`{name}`](#{name.lower()}{_suffix(name, groups)})" for name in names)
        blocks.append(f"**{title}:** {links}")
    for title, names in groups.items():
        blocks.append(f"## {title}")
        for name in names:
            blocks += [f"### {name}", *_entry(public[name])]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _suffix(name: str, groups: dict[str, list[str]]) -> str:
    """Anchors ignore case, so that of `Harvest` is numbered after that of `harvest`."""
    return "-1" if name in groups["Classes"] and name.lower() in groups["Functions"] else ""


def _entry(member: Any) -> Iterator[str]:
    [node] = ast.parse(inspect.getsource(member)).body
    if isinstance(node, ast.FunctionDef):
        yield _signature(node, "dc")
        yield markdown(ast.get_docstring(node) or "")
    elif isinstance(node, ast.ClassDef):
        yield markdown(ast.get_docstring(node) or "")
        yield from _members(node, member)


def _members(owner: ast.ClassDef, kind: type) -> Iterator[str]:
    """A table of the properties and Panel parameters, and then each method."""
    rows, methods = [], []
    for node in owner.body:
        if isinstance(node, ast.FunctionDef):
            if node.name[0] == "_" or {node.name, f"{owner.name}.{node.name}"} & HIDDEN:
                continue
            text = ast.get_docstring(node) or ""
            if not callable(getattr(kind, node.name)):
                rows.append((node.name, text))
            else:
                heading = f"#### {owner.name}.{node.name}"
                methods += [heading, _signature(node, owner.name.lower()), markdown(text)]
        elif isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(node.value, ast.Call):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            docs = [each.value for each in node.value.keywords if each.arg == "doc"]
            rows += [(ast.unparse(target), ast.literal_eval(doc)) for doc in docs]
    yield _table("property", rows)
    yield from methods


def _signature(node: ast.FunctionDef, prefix: str) -> str:
    arguments = node.args
    positional = [*arguments.posonlyargs, *arguments.args]
    defaults = [None] * (len(positional) - len(arguments.defaults)) + arguments.defaults
    parts = [_parameter(*pair) for pair in zip(positional, defaults, strict=True)]
    if arguments.vararg or arguments.kwonlyargs:
        parts.append("*" + (_parameter(arguments.vararg) if arguments.vararg else ""))
    parts += map(_parameter, arguments.kwonlyargs, arguments.kw_defaults)
    if arguments.kwarg:
        parts.append("**" + _parameter(arguments.kwarg))
    parts = [part for part in parts if part != "self"]
    start, end = f"{prefix}.{node.name}(", f") -> {_annotation(node.returns)}"
    line = start + ", ".join(parts) + end
    if len(line) > LINE_LENGTH:
        line = "\n".join([start, *(f"    {part}," for part in parts), end])
    return f"```text\n{line}\n```"


def _parameter(argument: ast.arg, default: ast.expr | None = None) -> str:
    text = argument.arg + (f": {_annotation(argument.annotation)}" if argument.annotation else "")
    return f"{text} = {ast.unparse(default)}" if default else text


def _annotation(node: ast.expr | None) -> str:
    if isinstance(node, ast.Constant):
        return str(node.value)  # without the quotes of a forward reference
    return ast.unparse(node) if node else "Any"


def markdown(docstring: str) -> str:
    """A docstring in Google's style, with its lists as tables and its example as code."""
    return SECTION.sub(_section, docstring + "\n").strip()


def _section(found: re.Match[str]) -> str:
    title, body = found[1], textwrap.dedent(found[2]).strip()
    if title == "Example":
        return f"```pycon\n{body.replace('  # doctest: +SKIP', '')}\n```\n\n"
    items = [item.partition(":") for item in re.split(r"\n(?=\S)", body)]
    return _table(LISTS[title], [(name, text) for name, _, text in items]) + "\n\n"


def _table(heading: str, rows: list[tuple[str, str]]) -> str:
    lines = [f"| `{name}` | {_cell(text)} |" for name, text in rows]
    return "\n".join([f"| {heading} | meaning |", "|---|---|", *lines]) if rows else ""


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


if __name__ == "__main__":
    REFERENCE.write_text(reference(), encoding="utf-8", newline="\n")
