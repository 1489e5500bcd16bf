"""Print each requirement of the product, extras included, pinned to its lower bound."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
extras = (group for name, group in project["optional-dependencies"].items() if name != "dev")
for group in (project["dependencies"], *extras):
    for requirement in group:
        name, lowest = re.match(r"(.+?)>=([^,]+)", requirement).groups()
        print(f"{name}=={lowest}")
