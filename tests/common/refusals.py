"""The refusals that the common checks expect. Any other is a fault, however well it is worded.

Each entry has a pattern of the message, and the capabilities of which the case must have one.
"""

import re

import hxsize

REFUSALS = (hxsize.CaseError, hxsize.NoSolution)

SINGLE_TUBES = ("single tube", "held surface", "heat flux", "power", "line in air", "buried line")
IMPOSED_HEAT = ("heat flux", "power")
GASES = ("gas", "gas mixture", "standard volume", "supercritical")
THICK = ("thick product", "own flow curve")
BUNDLES = ("bundle", "pitch")
COILS = ("coil", "published coil")
STEAM = (
    "steam in the shell",
    "steam in the tube",
    "steam supply",
    "throttled supply",
    "all to condense",
    "steam valve",
)
CHANGING = ("phase change in the tube", "phase change in the shell", "inlet quality", "target on the phase")
CONTROLS = ("valve", "steam valve", "bypass")
LIMITS = ("limits", "temperature limits", "limits alone")

# Two capabilities that cannot stand together, so that no case is drawn.
OF_A_CASE = {
    "a given U already counts it|it leaves U no part to play": ("given U", "area alone"),
    "a single tube has no annulus|heat is only imposed on a single tube|Beside .annulus., give": SINGLE_TUBES,
    "shell_inner_diameter: it is missing": (*SINGLE_TUBES, "area alone"),
    "tube_(outer|inner)_diameter: it is missing": ("area alone",),
    "shell_outer_diameter: .* must be at least the bore|too narrow a bore for .* tubes with fins": BUNDLES,
    "tube_pitch: .* (overlap|do not fit)": ("pitch",),
    "geometry.wall: it is missing": ("thin wall",),
    "only a horizontal pipe can be buried": ("buried line",),
    "a coil has no legs|a coil has a transition|covers a coil|a coil's turns|buried coil|for a straight pipe": COILS,
    "it is for a coil": ("published coil",),
    "a tape has a transition|it is for an empty tube|no correlation for .* on (one|a tape)": ("tape",),
    "is not Newtonian|it is for a Newtonian fluid": THICK,
    "a standard volume is for a gas": ("standard volume",),
    "only one stream can condense|this stream condenses|would flood the fins|to condense a vapour": STEAM,
    "a drained vapour leaves as saturated liquid|steam condenses at .* no hotter": STEAM,
    "only one stream can change phase|no correlation for a change of phase|would condense as it rises": CHANGING,
    "is only taken to (condense|change phase)": ("high pressure",),
    "calcium chloride .* has no (sound data|vapour)": ("brine",),
    "would leave its fluid's data": ("brine", "transition"),
    "would condense .* after its inlet": ("gas mixture",),
    "380.0 °C is too hot|would condense.* steam condenses at": ("wet wall",),
    "would boil .* after its inlet": ("conducting wall",),
    "oil has no (sound data|vapour)": ("creeping bends", "friction's heat"),
    "^target.approach: ": ("approach",),
    r"\.control: (no valve changes|a controller cannot hold|a bypass needs|a valve on this|only one)": CONTROLS,
    "^annulus.(fluid|flow|inlet_temperature): it is missing": ("valve",),
    "^target.overdesign: with a fixed power": ("power",),
}

# A case that can be rated, but that another study has no answer for.
OF_A_STUDY = {
    "with a fixed power, length does not change the outlet": ("power",),
    "design picks hairpins for two streams": SINGLE_TUBES,
    "design picks straight hairpins": COILS,
    "design weighs the metal": ("thin wall",),
    "a velocity means another flow in each pipe": ("velocity",),
    "^target: it is missing": ("limits alone", "all to condense"),
    "They must agree within 2 %": ("flow from the target",),
    "^annulus.flow: it is missing": ("annulus outlet", "approach"),
    "do not show its heat": ("steam in the tube", *CHANGING),
    "would run out of vapour": ("throttled supply",),
    "a valve may have throttled the vapour": ("throttled supply", "all to condense", "high pressure"),
    # The smaller stream all but reaches the other's inlet, so a target that is 5 % higher is out of reach.
    "the temperatures would cross|The measured temperatures cross": (*GASES, *CHANGING, "conducting wall"),
    # A case with less flow, or a nearer inlet, inherits a target or a limit that it cannot meet.
    "In the case .*(would cross|run out of vapour)|is not met at any value|^cases.*no flow can keep it": (
        "operating cases",
    ),
    "In the case .*it enters at .*the best that can be had": ("operating cases",),
    "the temperatures meet or cross": ("conducting wall", "area alone"),
    "would condense.* steam condenses at": ("wet wall",),
    "which is the best that can be had, and can only be cooled": ("friction's heat",),
    "as the shell exchanges heat with its surroundings": ("loss", "insulation"),
    "would leave its fluid's data after|even at its shortest. The tube stream would (freeze|leave)": ("brine",),
    "would run out of vapour|The inlets are only|The target is not met at any value": ("approach",),
    # Less of this flow takes the stream further, or more of it warms by friction, so the target holds at every flow.
    "The target is met, and by more than is needed": (*GASES, *IMPOSED_HEAT, *STEAM, "held surface", "friction's heat"),
    # The outlet dips at the end of laminar flow, and a target can lie below even that dip.
    "The target is met, and by more than is needed.* with tube.flow from": ("named method", "transition"),
    # A plastic wall is nearly all of the resistance, so the flow hardly matters.
    "The target is met, and by more than is needed, at every value": ("wall too hot",),
    # These targets are drawn near an inlet or are easy to meet, so a quarter of the flow may still meet them.
    "The target is met, and by more .* with tube.flow from": ("annulus outlet", "approach", "area alone"),
    "The target is not met at any value of tube.fouling from 0": ("steam in the tube",),
    "The limits are (kept from|met, and by more)": ("limits alone",),
    # The searches are given only a few pipes.
    r"No standard unit fits: \w+.(min|max)_\w+ rules them out": LIMITS,
    r"No standard unit fits: \w+.(strength|collapse) rules them out": ("high pressure", "friction's heat"),
    r"No standard unit fits: \w+.film-boiling rules them out": CHANGING,
    r"No standard unit fits: \w+.wall-freezing rules them out": ("brine",),
    r"No standard unit fits: \w+.material-limit rules them out": ("wall too hot",),
    "No standard unit fits: .* too narrow a bore|No standard unit fits: geometry.tube_pitch": BUNDLES,
}


def expected(error, names, listed):
    """Returns the reason for a refusal, if it is listed for these capabilities and is written in whole sentences."""
    for words in getattr(error, "faults", error.args):
        known = (pattern for pattern, causes in listed.items() if set(causes) & set(names))
        assert any(re.search(pattern, words) for pattern in known), f"This refusal is not expected: {words}"
        assert re.fullmatch(r"\S+ .{15,}[.?}]", words, re.S), words
        assert not re.search(r"\b(nan|inf|None)\b| –[ .,]", words), words
    return str(error)
