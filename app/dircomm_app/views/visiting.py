"""What the views share that show more of a visit than its workspace."""

from typing import Any

import param

from dircomm_app.state.visits import Visit
from dircomm_app.views.base import View


class VisitView(View):
    """Also refreshes on any change in `subjects`."""

    def __init__(self, visit: Visit, *subjects: param.Parameterized, **params: Any) -> None:
        self._visit = visit
        self._watchers = [each.param.watch(self.invalidate, list(each.param)) for each in subjects]
        super().__init__(visit.shown, **params)

    def detach(self, watcher: param.parameterized.Watcher) -> None:
        for each in self._watchers:
            each.inst.param.unwatch(each)
        super().detach(watcher)
