"""What those keys of the JSON mean which no docstring describes, by the heading of their table."""

_PERCENTILES = "It has `p05`, `p50` and `p95`. The annulus has the same key, with `annulus_` in front."
MEANINGS = {
    "A rating": {
        "tube": "The figures of [the stream](#a-stream) in the tube.",
        "annulus": "The figures of the stream in the annulus, or null for a single tube.",
        "outside": "With surroundings, the mean `h_W_m2K` and `surface_temperature_K`, "
        "and `max_surface_temperature_K`.",
        "control": (
            "With a controller, its `side` and `kind`, the `share` of the flow that passes through, "
            "`mixed_outlet_temperature_K`, and whether it `holds` the target."
        ),
        "target": (
            "With a target, whether it is `met`, its `required_duty_W`, and the `duty_margin` as a share of "
            "that. With a loss, those are of the stream that has the target."
        ),
        "resistance_shares": "Each layer's share of the whole resistance to heat.",
        "cases": "Each operating case's own rating, without its profile, by its name.",
        "profile": "The [local figures](#the-profile) along the unit.",
    },
    "A stream": {
        "pressure_drop_parts_Pa": "The parts of the pressure drop: `friction`, `entry`, `exit`, "
        "`bends`, `nozzles` and `acceleration`.",
        "zones": (
            "For a stream that changes phase, its zones in the order of flow. Each has `phase`, `length_m`, "
            "`area_m2` and `duty_W`."
        ),
        "transition_re": (
            "The Reynolds numbers at which the transition has its `start` and its `end`, at their widest along "
            "the length."
        ),
    },
    "A notice": {
        "from_m": "Where the stretch that it applies to begins, along the tube stream.",
        "to_m": "Where that stretch ends.",
        "share_of_length": "The share of the unit's length to which it applies.",
    },
    "A margin": {
        "duty_percentiles_W": "The 5th, 50th and 95th percentiles of the duty, as `p05`, `p50` and `p95`.",
        "tube_outlet_temperature_percentiles_K": f"The percentiles of the outlet temperature. {_PERCENTILES}",
        "tube_pressure_drop_percentiles_Pa": f"The percentiles of the pressure drop. {_PERCENTILES}",
        "tube_h_percentiles_W_m2K": f"The percentiles of the mean film coefficient. {_PERCENTILES}",
        "tube_hottest_wall_percentiles_K": f"The percentiles of the hottest wall. {_PERCENTILES}",
        "tube_coldest_wall_percentiles_K": f"The percentiles of the coldest wall. {_PERCENTILES}",
        "length_at_confidence_reason": "Why no length reaches the confidence, if none does.",
    },
    "A turndown": {
        "design_flow_kg_s": "The stream's flow in the design case.",
        "enters_transition_kg_s": "The flow above which some part of the stream is no longer laminar.",
        "leaves_transition_kg_s": "The flow above which all of the stream is turbulent.",
        "steepest_kg_s": "The flow at which the duty changes most steeply.",
        "ranges_kg_s": "Each range of flow in which no check fails on paper, as its two ends.",
        "curve": "Lists of the `flow_kg_s` that were tried, with the `duty_W` and the `required_duty_W` at each.",
    },
    "The solutions": {"unit": "The SI unit of each value."},
    "One solution": {"value": "The value of the input, in SI."},
    "A sweep or a batch": {
        "summary": "For a batch, the number of `rows`, and of those that were `rated` and that `failed`.",
        "rows": (
            "Each row's rating without its profile, or its `error`. A row of a sweep adds its `value`. A row of "
            "a batch adds its `line`, the `columns` that passed through, and its `residuals`."
        ),
    },
    "A reduction": {
        "summary": "The number of `rows`, and of those that were `rated` and that `failed`.",
        "transition": "The `start` and the `end` of the transition, if the rows show it.",
        "calibration": (
            "It has `tube_fouling_m2K_W`, `coefficient_factor`, `annulus_coefficient_factor`, "
            "`outside_coefficient_factor` and `insulation_conductivity_W_mK`. If it is `separable`, the "
            "fouling and the factor hold together. If it is `drifting`, it is that of the last rows."
        ),
        "changes": "The same calibration, as `Case.replace` takes it.",
        "trend": (
            "The `date` for cleaning, its `earliest` and `latest`, the `rate_m2K_W_per_day`, and the "
            "`allowable_fouling_m2K_W`."
        ),
        "rows": "The figures of [each row](#a-row-of-a-reduction).",
    },
    "A row of a reduction": {
        "duty_W": "The duty, as the weighted mean of those of the two streams.",
        "tube_duty_W": "The duty by the tube stream's own readings.",
        "annulus_duty_W": "The duty by the annulus stream's own readings.",
        "tube_flow_kg_s": "The tube's flow by the heat balance, if it has no meter.",
        "annulus_flow_kg_s": "The annulus's flow by the heat balance, if it has no meter.",
        "loss_W": "The heat that the shell loses to its surroundings.",
        "heat_balance_error": "The hot stream's duty less the cold one's, over their mean.",
        "lmtd_K": "The log mean of the temperature differences at the two ends.",
        "effectiveness": "The duty over the most that could pass.",
        "ua_W_K": "The overall coefficient times the area.",
        "u_W_m2K": "The overall coefficient, on the outer area.",
        "clean_u_W_m2K": "The model's overall coefficient with no fouling.",
        "fouling_m2K_W": "The fouling of both sides together, on the outer area.",
        "fouling_scatter_m2K_W": "The resistance that one standard deviation of the correlations would explain.",
        "tube_fouling_m2K_W": "The same fouling on the bore, as `[tube]` takes it.",
        "heat_flux_W_m2": "The heat flux on the bore of a heated tube.",
        "inner_wall_temperature_K": "The temperature of that bore.",
        "h_W_m2K": "The tube's film coefficient.",
        "re": "The tube's Reynolds number.",
        "pr": "Its Prandtl number.",
        "nu": "Its Nusselt number.",
        "j": "Its Colburn factor, Nu/(Re Pr^(1/3)).",
        "gr": "Its Grashof number.",
        "gr_star": "Its Grashof number on the heat flux.",
        "ra": "Its Rayleigh number.",
        "f": "Its Darcy friction factor, from the measured pressure drop.",
        "coefficient_factor": "The factor on the tube's h with which the model transfers the duty.",
        "model_j": "The model's Colburn factor.",
        "model_f": "The model's friction factor.",
        "calibrated_duty_W": "The model's duty with the calibration.",
        "calibrated_h_W_m2K": "The model's h in a heated tube, with the calibration.",
    },
    "The fluids": {
        "names": "The names that are known, or those that are near the word that was given.",
        "families": "All the names, by their kind.",
        "fluid": (
            "For one fluid, its `name`, `source`, `phase`, `pressure_Pa`, `range_K`, the `ends` of that range, "
            "its `properties`, any `flow_curve`, and its `notices`."
        ),
        "advice": "How to give the fluid, if the word names none.",
    },
    "The methods": {
        "point": "The conditions at which the methods are compared, if any were given.",
        "methods": (
            "Each method's `name`, `sources` and `ranges`. At a point it also has its `nu`, its `regime`, and "
            "whether it is `in_range`."
        ),
        "spread": "The `least` and the `greatest` Nu of the methods that are in range, and their `ratio`.",
    },
}
