"""The link to what a workspace shows. `dircomm_core.session.links` has its fields."""

from dircomm_app.shell.catalogue import UPLOAD
from dircomm_app.state.workspace import Workspace
from dircomm_core.session.codecs import Fields, first
from dircomm_core.session.links import has_view, settings_to_link, view_to_link


def network_key(workspace: Workspace) -> str:
    """The catalogue's name for the network, unless it is the visitor's own."""
    keys = (key for key, each in workspace.catalogue.items() if each is workspace.offer)
    return next((key for key in keys if key != UPLOAD), "")


def link_of(workspace: Workspace) -> Fields:
    """All that another visitor needs to see the same. Of a visitor's own file, only the theme."""
    work, key = workspace.works[0], network_key(workspace)
    fields = {"network": [key]} if key else {}
    if work.restorer.link is not None:
        fields |= work.restorer.link
    elif key and work.found is not None:
        fields |= settings_to_link(work.found.settings)
        fields |= {} if work.display is None else view_to_link(work.view, work.display.result)
        if work.restorer.has_opened_on_a_view and not has_view(fields):
            fields["tab"] = [work.view.tab]
    fields.pop("look", None)
    return fields if workspace.theme == "light" else fields | {"look": [workspace.theme]}


def open_link(workspace: Workspace, fields: Fields) -> None:
    """Open the network that the fields name, or else the first, and go to their view."""
    catalogue, usual = workspace.catalogue, next(iter(workspace.catalogue))
    key = first(fields, "network") or usual
    if key in catalogue:
        return workspace.open(catalogue[key], fields)
    workspace.activity.notice = "This link names a network that the server does not have."
    workspace.open(catalogue[usual])


def follow_link(workspace: Workspace, fields: Fields) -> None:
    """Go to the view of a link to the network that is open, unless it is a reload's."""
    work = workspace.work
    # During a harvest or a talk, the view can have moved on while the page was reloading.
    is_moving = work.progress is not None or work.player.is_playing
    if has_view(fields) and not (workspace.outer or is_moving) and fields != link_of(workspace):
        work.restorer.link = fields
        work.restorer.advance()
