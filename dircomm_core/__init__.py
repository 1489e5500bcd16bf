"""Directional communities in directed networks: sources that point at terminals.

The names below are the public interface. All else is internal, and may change.
"""

from dircomm_core.assessment import assess
from dircomm_core.chronology.history import timeline
from dircomm_core.community.components import directional_components
from dircomm_core.community.measures import as_community, conductance, directional_cut, laplacian
from dircomm_core.community.model import Community
from dircomm_core.comparison import compare
from dircomm_core.errors import InputError
from dircomm_core.evaluation.planted import planted_network
from dircomm_core.evaluation.scores import overlapping_nmi
from dircomm_core.examples import example
from dircomm_core.exporting import export
from dircomm_core.figures import plot_categories, plot_matrix, plot_path, plot_scatter
from dircomm_core.harvesting.result import Harvest
from dircomm_core.interactive import view_map, view_matrix, view_scatter, view_timeline
from dircomm_core.interactive.exploring import explore
from dircomm_core.levels.model import Hierarchy
from dircomm_core.levels.nesting import hierarchy
from dircomm_core.mapping.flows import flows
from dircomm_core.network.convert import as_network
from dircomm_core.network.model import Network
from dircomm_core.path.growing import Path, grow
from dircomm_core.pipeline import Progress, harvest, iter_harvest, path_of
from dircomm_core.reading import read_network
from dircomm_core.saving import load, save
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
