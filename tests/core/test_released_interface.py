"""What version 0.1.0 offered. Adding to it passes; losing or changing any of it fails."""

import argparse
import inspect
from collections.abc import Sequence
from inspect import Parameter
from operator import attrgetter

import pytest

import dircomm_core as dc
from dircomm_core.cli.main import build_parser

SIGNATURES = {
    "Settings": """penalty='l0', preset=None, levels=None, omega=1.0, stop_ratio=None,
        stop_below=None, max_size=None, coverage=None, max_communities=None, seeds='in-degree',
        random_state=0, refine=None, resolution=None""",
    "as_community": "network, sources, terminals",
    "as_network": """x, *, source=None, target=None, weight=None, ignore_weights=False,
        keep_self_loops=False, sum_repeats=True""",
    "assess": "result, *, stop=None, progress=None, threads=None, random_state=0",
    "compare": "network, method, *, communities=None, random_state=0",
    "conductance": "network, sources, terminals",
    "directional_components": "network",
    "directional_cut": "first, second",
    "example": "name",
    "export": "result, file, *, spreadsheet=False, attribute=None, path=None, theme='light'",
    "grow": "network, node, role='terminal', *, after=(), **settings",
    "harvest": """network, *, keep=(), progress=None, stop=None, threads=None, client=None,
        checkpoint=None, **settings""",
    "iter_harvest": "network, *, keep=(), threads=None, **settings",
    "laplacian": "network",
    "load": "path",
    "overlapping_nmi": "first, second, element_count=None",
    "path_of": "result, index",
    "planted_network": """nodes, edges, communities, *, mixing=0.25, overlap=0.0,
        terminal_share=0.1, random_state=0""",
    "plot_categories": "result, attribute=None, *, theme='light'",
    "plot_matrix": "result, *, theme='light'",
    "plot_path": "path, step=None, *, theme='light'",
    "plot_scatter": "result, attribute=None, *, theme='light'",
    "read_network": """path, nodes=None, *, source=None, target=None, weight=None, header=None,
        separator=None, encoding=None, decimal=None, format=None, part=None, node_id=None,
        node_name=None, reverse=False, ignore_weights=False, keep_self_loops=False,
        sum_repeats=True, two_mode=False""",
    "save": "result, path",
}
METHODS = {
    "Community.size": "self, omega=1",
    "Harvest.memberships": "self, *, unassigned=False",
    "Harvest.renamed": "self, index, name",
    "Harvest.to_frame": "self",
    "Path.to_frame": "self",
}
MEMBERS = {
    "Community": """above_chance commonality conductance cut edges kind level name network new_edges
        source_strengths sources stability terminal_strengths terminals volume""",
    "Harvest": """chance count coverage index method network resolution settings stopped
        unrefined""",
    "Network": "adjacency attributes edge_count labels name node_count reciprocity report",
    "Path": "best best_index count index minima network penalty",
    "Progress": "found share stage",
    "Settings": "refines",
}
REPORT = "lines notes repeats repeats_summed rows self_loops self_loops_kept zero_weights"

# A flag that takes a value is followed by "=", and then by the choices that it must accept.
READING = """--nodes= --source= --target= --weight= --separator= --encoding= --decimal= --part=
    --node-id= --node-name= --format=edges,matrix,sif,graphml,gexf,gml,pajek,matrix-market,json
    --header --no-header --reverse --ignore-weights --keep-self-loops --two-mode --no-sum-repeats"""
GROWING = """--penalty=l0,elastic-net --preset=paper-simulation,paper-cora,paper-social --levels=
    --omega= --stop-ratio= --stop-below= --max-size="""
HARVESTING = f"""{GROWING} --coverage= --max-communities= --resolution= --random-state= --threads=
    --refine --no-refine --seeds=in-degree,random --seed-terminal= --seed-source="""
FLAGS = {
    "analyze FILE --by field": f"--top= {HARVESTING}",
    "compare FILE --method di-sim --out DIR": """--method=di-sim,infomap,infomap-roles,leiden
        --communities= --random-state= --spreadsheet""",
    "export FILE OUT OUT": "--attribute= --community= --theme=light,dark --spreadsheet",
    "grow FILE NODE NODE": f"--role=terminal,source --members= --out= --theme=light,dark {GROWING}",
    "harvest FILE --out DIR": f"""--assess --no-assess --resume --scheduler= --spreadsheet
        {HARVESTING}""",
    "index FILE --out STORE": "--memory=",
    "index FILE FILE FILE --out STORE": "",
    "info FILE": "",
    "serve": """--port= --address= --origin= --allow-websocket-origin= --login= --basic-auth=
        --show""",
    "serve FILE": "",
}
DEFAULTS = {
    "analyze": {"--top": 20},
    "compare": {"--random-state": 0},
    "export": {"--theme": "light"},
    "grow": {"--role": "terminal", "--members": 20, "--theme": "light"},
    "index": {"--memory": "2GB"},
    "serve": {"--port": 5006, "--address": "127.0.0.1"},
}


def flags_of(command):
    [commands] = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    return commands.choices[command]._option_string_actions


def test_the_names_are_public():
    assert {*SIGNATURES, *MEMBERS, "InputError"} <= set(dc.__all__) <= set(dir(dc))
    assert issubclass(dc.InputError, ValueError)


@pytest.mark.parametrize("name", SIGNATURES | METHODS)
def test_every_released_call_still_works(name):
    released = inspect.signature(
        eval(f"lambda {' '.join((SIGNATURES | METHODS)[name].split())}: 0")
    )
    old, now = released.parameters, inspect.signature(attrgetter(name)(dc)).parameters
    kept = [each.replace(annotation=each.empty) for each in now.values() if each.name in old]
    assert kept == list(old.values())
    by_position = [key for key, each in old.items() if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert list(now)[: len(by_position)] == by_position
    for added in (each for each in now.values() if each.name not in old):
        assert added.default is not added.empty or added.kind == Parameter.VAR_KEYWORD


def test_results_keep_their_members():
    network, seen = dc.example("toy"), []
    result = dc.harvest(network, progress=seen.append)
    examples = [result[0], result, network, dc.path_of(result, 0), seen[0], result.settings]
    for example, (name, members) in zip(examples, MEMBERS.items(), strict=True):
        assert isinstance(example, getattr(dc, name))
        assert [member for member in members.split() if not hasattr(example, member)] == []
    assert set(REPORT.split()) <= set(dir(network.report))
    assert dc.Progress._fields[:3] == ("stage", "share", "found")
    assert isinstance(result, Sequence) and isinstance(examples[3], Sequence)


def test_tables_keep_their_columns():
    result = dc.harvest(dc.example("toy"))
    communities = """community name sources terminals size edges new_edges conductance commonality
        kind stability above_chance"""
    steps = "level sources terminals edges conductance commonality minimum best"
    assert set(communities.split()) <= set(result.to_frame())
    assert {"node", "role", "community", "strength"} <= set(result.memberships())
    assert set(steps.split()) <= set(dc.path_of(result, 0).to_frame())


@pytest.mark.parametrize("line", FLAGS)
def test_commands_keep_their_arguments_and_flags(line):
    assert callable(build_parser().parse_args(line.split()).run)
    command = line.split()[0]
    flags = flags_of(command)
    for entry in f"{FLAGS[line]} {READING}".split():
        flag, takes_value, choices = entry.partition("=")
        assert (flags[flag].nargs != 0) == bool(takes_value), flag
        if flags[flag].choices is not None:
            assert choices and set(choices.split(",")) <= set(flags[flag].choices), flag
    for flag, default in DEFAULTS.get(command, {}).items():
        assert flags[flag].default == default


def test_the_version_can_be_asked_for(capsys):
    with pytest.raises(SystemExit, match="0"):
        build_parser().parse_args(["--version"])
    assert capsys.readouterr().out.startswith("dircomm ")
