"""What the user must be told: a default used, an assumption made, a thing left out."""

from dataclasses import dataclass
from enum import StrEnum


class Weight(StrEnum):
    """What a note does to a verdict."""

    INFORMATION = "information"  # listed among the defaults and assumptions
    WARNING = "warning"  # stands beside the verdict
    OPEN = "open"  # could change the answer, so the verdict cannot be OK until the engineer accepts it


@dataclass(frozen=True)
class Note:
    """A message by its key in the adapters' catalogue, so that it can be shown in either language."""

    key: str
    subject: str = ""
    values: tuple[float | str, ...] = ()

    @property
    def weight(self) -> Weight:
        """The weight of its key. There is no default, so a key that the table below lacks is an error."""
        return WEIGHTS[self.key]


def note(key: str, subject: str = "", *values: float | str) -> Note:
    return Note(key, subject, values)


# The key of every note, by topic and weight. Each topic is the file of adapters/locale/ that has the notes' words.
KEYS_BY_TOPIC = {
    ("inputs", Weight.OPEN): """open_item point_loads_alone wall_no_bars Z_below_law Ds_below_law drift_limit_above_law
        left_out_walls left_out_braces left_out_steel_members left_out_skew_members left_out_girders left_out_columns
        left_out_isolators left_out_dampers left_out_basements left_out_other""",
    ("inputs", Weight.WARNING): """unknown_column pattern_not_Ai warning result_replaced clears_nothing corner_off_grid
        opening_past_edge mass_centre_outside one_way_only drift_limit_eased qu_drift_large max_drift_small twist_held
        rule_eased left_out_slabs Ec_high""",
    ("inputs", Weight.INFORMATION): """default defaults default_Ec tendons_read tendons_smeared recalled_material
        row_spacing plain_concrete unnamed_column load_without_beam directions_skipped qu_drift_lowered overridden
        unused_field unused_mark unused_in_part unused_without_check unused_key unused_soil unused_grid_line
        unused_position unused_frame unused_acceptance wall_weight_only remark left_out_secondary_members
        left_out_foundations""",
    ("schedules", Weight.OPEN): """unread_column column_ends_differ opening_not_placed""",
    ("schedules", Weight.WARNING): """ditto_assumed storey_not_read ignored_column grade_in_remark steel_in_remark
        struck_through size_assumed reading_assumed grade_shared faces_assumed core_bars_assumed bars_tight
        bars_tight_in_row tendons_could_be_a_ring tendons_rise_at_midspan opening_centred mark_of_another_storey
        diagonal_line sheet_not_converted storey_from_above""",
    ("schedules", Weight.INFORMATION): """read_as faces_read dt_from_cover tendons_in_a_ring column_not_counted
        row_replaces unread_sheet column_ends_pass ends_by_place""",
    ("strength", Weight.WARNING): """blank_cells no_moments no_shears shear_not_checked no_height arakawa_on_pc
        exceeds_exact cap_outside_curve no_forces in_plane_only lopsided cap_untested cap_alone no_code_formula no_hoops
        out_of_range Mu_high""",
    ("strength", Weight.INFORMATION): """path_ends_early x_only round_shear hoop_stress_limited approximate_bars
        approximate_tendons composite_method blank_forces sizes_from_corners sizes_averaged sizes_in_one_row
        unused_without_y bars_stop_at_joint setting_unused no_deflection length_from_h0 imperfection
            surface_loss surface_whole_turn surface_without_shear surface_csi""",
    ("skeleton", Weight.WARNING): "skeleton_without_length skeleton_without_slab",
    ("skeleton", Weight.INFORMATION): """skeleton_at_no_axial_force axial_unused_by_beams span_unused span_replaces_h0
        skeleton_of_tube Mc_bounded alpha_by_analogy""",
    ("model", Weight.OPEN): """weights_too_small column_held_by_floor push_too_short margin_at_faces frames_not_pushed
        beam_through_column stepped_joint floor_in_pieces drift_with_twist rigid_among_springs divided_in_joint
        penthouse_unnamed penthouse_too_large penthouse_too_tall penthouse_unchecked level_without_slab
        frame_without_slab basement_needed""",
    ("model", Weight.WARNING): """shear_off beam_shear_unchecked h0_short hinges_at_nodes composite_reduced Fe_assumed
        friction_unchecked h0_long crushed span_exceeded loads_differ loads_too_small Ds_below_computed torsion_carried
        row_replaced support_unused beam_without_floor skew_not_pushed mass_centre_off_loads period_lowers_force
        uncracked_at_drift no_beam_loads floors_without_slabs basement_unnamed""",
    ("model", Weight.INFORMATION): """joint_without_beams loads_from_weights Fe_one_axis cracking_assumed
        composite_ranked support_default midspan_from_ends loads_by_area loads_by_length loads_on_columns
        mass_centre_from_loads no_mechanism storeys_projected stiffness stiffness_bending_only
        storeys_named basement penthouse snow_in_weights wall_on_foundation_beam column_freed wind_from_speed
        level_not_rigid snow_from_depth pushed_along_frames""",
    ("loads", Weight.OPEN): """weight_below_concrete weight_below_dead_load weights_below_loads slab_without_use
        snow_may_be_heavy beam_load_decides loads_needed""",
    ("loads", Weight.WARNING): """weights_differ load_below_own_weight floor_without_slab slab_overhangs
        secondary_cantilever own_weight_off bay_without_slab beam_load_light snow_shallow""",
    ("loads", Weight.INFORMATION): "weights_from_drawings cantilever_slab live_from_uses live_reduced loads_assumed",
    ("detailing", Weight.OPEN): "deflection no_stirrups",
    ("detailing", Weight.WARNING): "detailing_not_shown precast_cover cover_to_hoops cover_in_soil slab_deflection",
    ("detailing", Weight.INFORMATION): "slab_thick_enough slab_sag_met",
    ("modelling", Weight.OPEN): """over_60_m piloti fails_if_held brittle_for_Qu beam_kind overstressed_if_held
        fixed_support_lifts""",
    ("modelling", Weight.WARNING): "pattern_refused support_lifts support_overloaded",
    ("modelling", Weight.INFORMATION): "second_push one_model",
    ("walls", Weight.OPEN): """wall_left_out box_wall_storey wall_pier wall_between_openings wall_partly_slit
        wall_nearly_solid wall_overhangs wall_in_rows wall_off_centre""",
    ("walls", Weight.WARNING): """wall_mullion wall_few_bars wall_slender wall_without_columns wall_slit_bounded
        wall_slit_governs""",
    ("walls", Weight.INFORMATION): "wall_is_weight wall_on_frame",
    ("checks", Weight.OPEN): """bond joints allowable transfer_strength crack_width slab_blank factored overturning
        secondary_prestressed cutoff_needed slab_needed live_needed""",
    ("checks", Weight.WARNING): """gravity_is_seismic rule_may_ease transfer_load_stated slab_left_out
        prestress_left_out bond_out_of_range cutoff_missed
        joint_before_Qu hoop_approval support_pulled FD_by_nq_curve
        diagonal_unchecked""",
    ("checks", Weight.INFORMATION): """slab_bar_depth prestress_applied tendons_straight gravity_as_given live_unknown
        transfer_own_weight prestressing_default slab_sides slab_gap slab_and_factor slab_and_Mu cutoff_usual no_cutoffs
        diagonal_loading column_share_raised loads_unused pulled_past_Qun""",
    ("prestress", Weight.WARNING): "tendon_cover over_at_jack over_once_anchored",
    ("prestress", Weight.INFORMATION): "pretensioned prestress_by_floor",
    ("engines", Weight.WARNING): "native_instead no_cross_check one_engine_stopped engines_differ",
    ("plugin", Weight.WARNING): """taken_as_cantilever cantilever_h0 hinges_beyond_h0 fibre_no_cap beam_midspan
        beam_without_slab hinge_reversed patterns_grow chain_for_accuracy added_twice up_assumed
        beam_bent_sideways chain_loses_more fitted_hinge_loses fitted_cap_loses""",
    ("plugin", Weight.INFORMATION): "monitor_height monitor_cantilever monitor_one_way",
    ("stb", Weight.OPEN): """stb_unread stb_ends_differ stb_total stb_impossible_Fc stb_lightweight stb_haunch
        stb_web_grade stb_steel_left_out stb_partial_pins stb_supports stb_raised_supports stb_uneven_base stb_leaning
        stb_sloping stb_bent stb_large_offsets stb_no_girders stb_unweighed stb_wall_opening_lost stb_wall_slits
        stb_walls_differ stb_columns_on_girders stb_columns_turned stb_girder_levels stb_girders_joined stb_parapets
        stb_beams_on_columns stb_one_end stb_periods stb_load_places stb_point_loads stb_cantilevers stb_divided_girder
        stb_wall_zero_slits stb_floor_in_pieces placeholder""",
    ("stb", Weight.WARNING): """stb_loads_raised stb_version stb_weights_from_area stb_weights_light stb_loads_assumed
        stb_slab_assumed stb_slab_thickness stb_slab_mixed stb_wall_weight stb_wall_weight_only stb_wall_zigzag
        stb_wall_zones stb_wall_grades stb_no_columns stb_no_Fc stb_no_grade stb_x_bars_along_x stb_steel_axis
        stb_no_midspan stb_outer_inner stb_offsets stb_plan_turned stb_steel_weight stb_no_frames stb_unread_minor
        stb_unsupported stb_refused stb_member_left_out stb_wall_left_out stb_kept stb_row_kept stb_edits_carried
        stb_mend stb_grid_named stb_storeys_named stb_stand_in stb_changed stb_edit_kept stb_removed
        stb_removed_kept stb_merged""",
    ("stb", Weight.INFORMATION): """stb_encoding stb_slab_no_bars stb_geometry stb_floor_lines stb_weights_from_sizes
        stb_weights_given stb_weights_added stb_floor_weight stb_no_tendons stb_cover stb_no_cover stb_grade
        stb_hoop_size stb_x_bars stb_second_size stb_hoops_differ stb_src_girder stb_tendons_turned stb_empty_level
        stb_penthouse stb_count stb_frame_beam
        stb_option_kept stb_impossible stb_no_bars stb_row_added stb_tributary""",
}
WEIGHTS = {key: weight for (_topic, weight), keys in KEYS_BY_TOPIC.items() for key in keys.split()}
