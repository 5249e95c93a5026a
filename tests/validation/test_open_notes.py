"""The notes that keep a verdict OPEN. One that leaves this list can turn OPEN into OK, and users `accept` them by name."""

from pushover_mn.notes import WEIGHTS, Weight

OPEN = """
Ds_below_law Z_below_law allowable beam_through_column bond box_wall_storey column_held_by_floor crack_width
divided_in_joint drift_limit_above_law drift_with_twist factored floor_in_pieces frames_not_pushed joints
left_out_basements left_out_braces left_out_columns left_out_dampers left_out_girders left_out_isolators
left_out_other left_out_skew_members left_out_steel_members left_out_walls margin_at_faces open_item overturning
placeholder point_loads_alone push_too_short rigid_among_springs stb_beams_on_columns stb_bent stb_cantilevers
stb_columns_on_girders stb_columns_turned stb_divided_girder stb_ends_differ stb_floor_in_pieces stb_girder_levels
stb_girders_joined stb_haunch stb_impossible_Fc stb_large_offsets stb_leaning stb_lightweight stb_load_places
stb_no_girders stb_one_end stb_parapets stb_partial_pins stb_periods stb_point_loads stb_raised_supports stb_sloping
stb_steel_left_out stb_supports stb_total stb_uneven_base stb_unread stb_unweighed stb_wall_opening_lost
stb_wall_slits stb_wall_zero_slits stb_walls_differ stb_web_grade stepped_joint transfer_strength
wall_between_openings wall_in_rows wall_left_out wall_nearly_solid wall_no_bars wall_off_centre wall_overhangs
wall_partly_slit wall_pier weights_too_small unread_column column_ends_differ opening_not_placed
over_60_m piloti fails_if_held brittle_for_Qu deflection no_stirrups beam_kind snow_may_be_heavy
overstressed_if_held fixed_support_lifts frame_without_slab loads_needed
level_without_slab penthouse_too_large penthouse_too_tall penthouse_unchecked penthouse_unnamed secondary_prestressed
"""


def test_no_open_note_loses_its_weight():
    assert [key for key in OPEN.split() if WEIGHTS.get(key) is not Weight.OPEN] == []
