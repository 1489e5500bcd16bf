"""What `panel serve app` does once, before its first visitor, and then for each request."""

import importlib

from dircomm_core.method import precompiling

precompiling.start()
importlib.import_module("dircomm_app.shell.page")  # slow, and the kernels compile meanwhile
process_request = importlib.import_module("dircomm_app.shell.cookies").bare_token
