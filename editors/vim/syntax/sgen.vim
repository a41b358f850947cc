" Written by scripts/editors from the operation table.
scriptencoding utf-8
if exists("b:current_syntax")
  finish
endif

syntax keyword sgenKeyword attr else fn for if import in include let rewrite where
syntax keyword sgenBoolean true false
syntax keyword sgenFunction abs acos asin atan atan2 bezier bspline ceil chance clamp closest_between_lines
syntax keyword sgenFunction closest_parameter concat cos covered cross curve_curvature curve_length curve_tangent data
syntax keyword sgenFunction data_keys distance dot exp files floor gauss inside interpolate intersect_line_plane
syntax keyword sgenFunction intersect_planes join len lerp log lower max min nearest ngon noise norm number overlaps
syntax keyword sgenFunction pick polyline pow profile_area profile_difference profile_intersection profile_offset
syntax keyword sgenFunction profile_union project_to_line project_to_plane rand rand_int range ray rectangle remap
syntax keyword sgenFunction replace reverse round sin sort spline_surface split_text sqrt str sum surface_normal tan
syntax keyword sgenFunction text unit
syntax match sgenFunction "\<contains\>"
syntax keyword sgenOperation add_material add_texture along as_face as_lot assemble attach between bevel blend blocks
syntax keyword sgenOperation body bond box carve center circ clip collider color comp cone corners creases cylinder
syntax keyword sgenOperation deform difference divide_x divide_y divide_z drape drop edges ellipsoid extrude faces
syntax keyword sgenOperation field fill footprints frame grip group hollow hull inner_rectangle insert insert_cone
syntax keyword sgenOperation insert_cylinder insert_parabolic_cone insert_round_door insert_volume inset intersection
syntax keyword sgenOperation keep label lines lod loft lot_split lot_split_rand lot_split_simple meta mirror_x mirror_y
syntax keyword sgenOperation mirror_z morph move obstacle origin parcels part pipe place points polygon print prism
syntax keyword sgenOperation pyramid radial rect repeat_split repeat_subdiv repeat_x repeat_y repeat_z report require
syntax keyword sgenOperation reseed resize revolve roof roof_gable roof_hip roof_shed rotate rotate_x rotate_y rotate_z
syntax keyword sgenOperation roughen scale scatter set smooth sphere split streets subdiv tag terrain texture tile
syntax keyword sgenOperation tile_column tile_dome tile_mesh tile_star tile_wall torus translate translate_lot turn_to
syntax keyword sgenOperation uniform_split uniform_subdiv union upright uv_cell wrap
syntax match sgenValue "\<\%(pi\|scope\.area\|scope\.bend\|scope\.center\|scope\.count\|scope\.depth\|scope\.edge\|scope\.heading\|scope\.index\|scope\.length\|scope\.material\|scope\.normal\|scope\.origin\|scope\.outline\|scope\.path\|scope\.sx\|scope\.sy\|scope\.sz\|scope\.tilt\|scope\.volume\|scope\.whole\)\>"
syntax match sgenHandle "\<\u\w*"
syntax match sgenNumber "\<\d\+\%(\.\d\+\)\=\%([eE][+-]\=\d\+\)\="
syntax match sgenArrow "--\=>\|==>\|→"
syntax region sgenString start=+"+ skip=+\\.+ end=+"+ oneline
syntax match sgenComment "//.*"
syntax region sgenComment start="/\*" end="\*/"

highlight default link sgenKeyword Keyword
highlight default link sgenBoolean Boolean
highlight default link sgenOperation Function
highlight default link sgenFunction Special
highlight default link sgenValue Constant
highlight default link sgenHandle Type
highlight default link sgenNumber Number
highlight default link sgenArrow Operator
highlight default link sgenString String
highlight default link sgenComment Comment

let b:current_syntax = "sgen"
