"""What the side bar says of the settings, and of a harvest's refinement."""

import pytest

import dircomm_core as dc
from dircomm_app.state.offer import Offer
from dircomm_app.views.controls.controls import Controls
from dircomm_app.views.controls.settings import FIELDS
from dircomm_core.settings import REFINEMENT_SETTINGS
from tests.support.workspaces import idle, on_loop, opened


def refusal(controls, name, text):
    with pytest.raises(dc.InputError) as caught:
        controls.do_set(name, text)
    return str(caught.value)


@on_loop
async def test_every_refusal_has_the_labels_of_the_page():
    controls = Controls(await opened("toy"))
    for name, field in FIELDS.items():
        for text in ("-1", "nan", "many"):
            assert refusal(controls, name, text).startswith(f"“{field.label}” must be ")
    assert refusal(controls, "refine", "?") == "“Refine” must be one of Automatic, Yes, No."
    assert controls.describe()["changed"] == []

    remedy = "leave it to the default, or set “Refine” to Yes"
    for name in REFINEMENT_SETTINGS:
        text = "Yes" if FIELDS[name].choices else "0.5"
        expected = f"“{FIELDS[name].label}” belongs to the refinement: {remedy}."
        for other in (("refine", "No"), ("preset", "Paper: Cora")):
            for first, second in ((other, (name, text)), ((name, text), other)):
                controls.do_reset()
                controls.do_set(*first)
                assert refusal(controls, *second) == expected


@on_loop
async def test_only_a_refined_harvest_is_called_refined():
    workspace = await opened("fans")
    controls, network = Controls(workspace), workspace.work.network
    assert controls.describe()["form"] is None and controls.describe()["refined"]
    controls.do_harvest()
    assert controls.describe()["form"] == "Unrefined so far"
    controls.do_clear()
    await idle(workspace)
    assert controls.describe()["form"] == "Nothing harvested"

    plain = dc.harvest(network, refine=False)
    for result, form in (
        (plain, "Unrefined"),
        (plain.internal.replace(stopped=True), "Unrefined: stopped early"),
        (dc.harvest(network, preset="paper-simulation"), "Unrefined, as in the paper"),
        (dc.compare(network, "di-sim"), "Unrefined: from DI-SIM"),
    ):
        workspace.open(Offer("saved", lambda result=result: result))
        await idle(workspace)
        assert controls.describe()["form"] == form
