"""What `panel serve app` does once, before its first visitor."""

import importlib

from dircomm_core.method import precompiling

precompiling.start()
importlib.import_module("dircomm_app.shell.page")  # slow, and the kernels compile meanwhile
