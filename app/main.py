"""The page of `panel serve app`, or of `panel serve app --args FILE`. Runs for each visitor."""

import sys

from dircomm_app.shell.catalogue import catalogue_from
from dircomm_app.shell.page import open_page, visits

if "--no-autosave" in sys.argv:
    visits.store = None
open_page(catalogue_from(tuple(sys.argv[1:]))).servable(title="dircomm", location=False)
