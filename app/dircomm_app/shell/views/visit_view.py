"""What the views share that show more of a visit than its workspace."""

from functools import partial
from typing import Any

import param

from dircomm_app.shell.visits import Visit
from dircomm_app.views.common.view import View


class VisitView(View):
    """Also refreshes on any change in `subjects`."""

    def __init__(self, visit: Visit, *subjects: param.Parameterized, **params: Any) -> None:
        self._visit = visit
        super().__init__(visit.shown, **params)
        for subject in subjects:
            watcher = subject.param.watch(self.invalidate, list(subject.param))
            self.follower.at_end(partial(subject.param.unwatch, watcher))
