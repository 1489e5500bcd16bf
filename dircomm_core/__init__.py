"""Directional communities in directed networks: sources that point at terminals.

The names below are the public interface. All else is internal, and may change.
"""

from dircomm_core.analysis.checks.assessment import assess
from dircomm_core.analysis.checks.comparison import compare
from dircomm_core.analysis.checks.scores import overlapping_nmi
from dircomm_core.analysis.flows.flows import flows
from dircomm_core.analysis.time.history import timeline
from dircomm_core.datasets.examples import example
from dircomm_core.datasets.planted import planted_network
from dircomm_core.errors import InputError
from dircomm_core.exporting import export
from dircomm_core.files import read_network
from dircomm_core.method.levels.nesting import hierarchy
from dircomm_core.method.path.growing import Path, grow
from dircomm_core.method.pipeline import Progress, harvest, iter_harvest, path_of
from dircomm_core.model.community.components import directional_components
from dircomm_core.model.community.measures import (
    as_community,
    conductance,
    directional_cut,
    laplacian,
)
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.hierarchy import Hierarchy
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.convert import as_network
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.live import view_map, view_matrix, view_scatter, view_timeline
from dircomm_core.pictures.live.exploring import explore
from dircomm_core.pictures.static import plot_categories, plot_matrix, plot_path, plot_scatter
from dircomm_core.session.saved import load, save
from dircomm_core.settings import Settings

__version__ = "0.1.0"

__all__ = [
    "Community",
    "Harvest",
    "Hierarchy",
    "InputError",
    "Network",
    "Path",
    "Progress",
    "Settings",
    "as_community",
    "as_network",
    "assess",
    "compare",
    "conductance",
    "directional_components",
    "directional_cut",
    "example",
    "explore",
    "export",
    "flows",
    "grow",
    "harvest",
    "hierarchy",
    "iter_harvest",
    "laplacian",
    "load",
    "overlapping_nmi",
    "path_of",
    "planted_network",
    "plot_categories",
    "plot_matrix",
    "plot_path",
    "plot_scatter",
    "read_network",
    "save",
    "timeline",
    "view_map",
    "view_matrix",
    "view_scatter",
    "view_timeline",
]
