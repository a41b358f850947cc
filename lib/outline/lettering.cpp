#include "outline/lettering.hpp"

#include <fmt/format.h>

#include <memory>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"
#include "mesh/box_tree.hpp"
#include "outline/harfbuzz.hpp"
#include "outline/repair.hpp"

namespace sgen::outline {
namespace {

// How far a straight edge may lie from the curve of a letter, as a share of the height of capitals.
constexpr double curve_tolerance = 0.002;
constexpr std::size_t most_letter_points = 1'000'000;

template <class Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

// Gathers the outlines of glyphs, in the units of their font. HarfBuzz calls it, so it must not throw.
struct Pen {
  void line_to(Vec2 point) {
    if (++points <= most_letter_points && !rings.empty()) rings.back().push_back(origin + point);
  }

  // With n equal steps a curve leaves its chords by at most its largest second derivative over 8 n².
  void curve_to(Vec2 start, Vec2 first, Vec2 second, Vec2 end) {
    const double bend = 6 * std::max(length(start - first * 2 + second), length(first - second * 2 + end));
    const int steps = static_cast<int>(std::min(64.0, std::ceil(std::sqrt(bend / (8 * tolerance)))));
    for (int i = 1; i < steps; ++i) {
      const double t = static_cast<double>(i) / steps, s = 1 - t;
      line_to(start * (s * s * s) + first * (3 * s * s * t) + second * (3 * s * t * t) + end * (t * t * t));
    }
    line_to(end);
  }

  double tolerance = 0;
  Vec2 origin;
  std::vector<Ring> rings;
  std::size_t points = 0;
};

Owned<hb_draw_funcs_t> pen_functions(const HarfBuzz& hb) {
  Owned<hb_draw_funcs_t> functions(hb.draw_funcs_create(), hb.draw_funcs_destroy);
  const auto move_to = [](hb_draw_funcs_t*, void* pen, hb_draw_state_t*, float x, float y, void*) {
    if (static_cast<Pen*>(pen)->points < most_letter_points) static_cast<Pen*>(pen)->rings.emplace_back();
    static_cast<Pen*>(pen)->line_to({x, y});
  };
  const auto line_to = [](hb_draw_funcs_t*, void* pen, hb_draw_state_t*, float x, float y, void*) {
    static_cast<Pen*>(pen)->line_to({x, y});
  };
  const auto quadratic_to = [](hb_draw_funcs_t*, void* pen, hb_draw_state_t* state, float control_x, float control_y,
                               float x, float y, void*) {
    const Vec2 start{state->current_x, state->current_y}, control{control_x, control_y}, end{x, y};
    static_cast<Pen*>(pen)->curve_to(start, (start + control * 2) * (1.0 / 3), (end + control * 2) * (1.0 / 3), end);
  };
  const auto cubic_to = [](hb_draw_funcs_t*, void* pen, hb_draw_state_t* state, float x1, float y1, float x2, float y2,
                           float x, float y, void*) {
    static_cast<Pen*>(pen)->curve_to({state->current_x, state->current_y}, {x1, y1}, {x2, y2}, {x, y});
  };
  hb.draw_funcs_set_move_to_func(functions.get(), move_to, nullptr, nullptr);
  hb.draw_funcs_set_line_to_func(functions.get(), line_to, nullptr, nullptr);
  hb.draw_funcs_set_quadratic_to_func(functions.get(), quadratic_to, nullptr, nullptr);
  hb.draw_funcs_set_cubic_to_func(functions.get(), cubic_to, nullptr, nullptr);
  return functions;
}

class Typesetter {
 public:
  explicit Typesetter(std::string_view font_bytes)
      : hb_(HarfBuzz::loaded()),
        blob_(hb_.blob_create(font_bytes.data(), static_cast<unsigned>(font_bytes.size()), HB_MEMORY_MODE_READONLY,
                              nullptr, nullptr),
              hb_.blob_destroy),
        face_(hb_.face_create(blob_.get(), 0), hb_.face_destroy),
        font_(hb_.font_create(face_.get()), hb_.font_destroy),
        functions_(pen_functions(hb_)) {
    if (hb_.face_get_glyph_count(face_.get()) == 0)
      throw Fault("the font is not a whole TrueType or OpenType file; use a .ttf or .otf file");
    pen.tolerance = curve_tolerance * capital_height();
  }

  // It is measured on the H, since many fonts do not state it.
  double capital_height() const {
    hb_codepoint_t glyph = 0;
    hb_glyph_extents_t extents{};
    if (hb_.font_get_nominal_glyph(font_.get(), 'H', &glyph) != 0 &&
        hb_.font_get_glyph_extents(font_.get(), glyph, &extents) != 0 && extents.y_bearing > 0)
      return extents.y_bearing;
    hb_position_t stated = 0;
    hb_.ot_metrics_get_position(font_.get(), HB_OT_METRICS_TAG_CAP_HEIGHT, &stated);
    return stated > 0 ? stated : 0.7 * hb_.face_get_upem(face_.get());
  }

  double line_height() const {
    hb_font_extents_t extents{};
    hb_.font_get_h_extents(font_.get(), &extents);
    return std::max(capital_height(), static_cast<double>(extents.ascender) - extents.descender + extents.line_gap);
  }

  void draw_line(std::string_view line, double anchor, double baseline) {
    const Owned<hb_buffer_t> buffer(hb_.buffer_create(), hb_.buffer_destroy);
    hb_.buffer_add_utf8(buffer.get(), line.data(), static_cast<int>(line.size()), 0, -1);
    // The language would otherwise come from the locale, and could choose other letters on another machine.
    hb_.buffer_set_language(buffer.get(), hb_.language_from_string("und", -1));
    hb_.buffer_guess_segment_properties(buffer.get());
    hb_.shape(font_.get(), buffer.get(), nullptr, 0);
    unsigned count = 0;
    const hb_glyph_info_t* const glyphs = hb_.buffer_get_glyph_infos(buffer.get(), &count);
    const hb_glyph_position_t* const places = hb_.buffer_get_glyph_positions(buffer.get(), &count);
    double x = 0;
    for (unsigned i = 0; i < count; ++i) x -= anchor * places[i].x_advance;
    for (unsigned i = 0; i < count; ++i) {
      stop_if_cancelled();
      if (glyphs[i].codepoint == 0) refuse_letter(line.substr(glyphs[i].cluster));
      pen.origin = {x + places[i].x_offset, baseline + places[i].y_offset};
      hb_.draw_glyph(font_.get(), glyphs[i].codepoint, functions_.get(), &pen);
      x += places[i].x_advance;
      if (pen.points > most_letter_points)
        throw Fault(fmt::format("this text has more than the limit of {} points; set it in parts",
                                with_commas(most_letter_points)));
    }
  }

  Pen pen;

 private:
  [[noreturn]] static void refuse_letter(std::string_view rest) {
    std::size_t size = 1;
    while (size < rest.size() && is_continuation_byte(rest[size])) ++size;
    throw Fault(fmt::format("the font has no letter {}; name another font with font = \"...\"",
                            quoted_name(rest.substr(0, size))));
  }

  const HarfBuzz& hb_;
  Owned<hb_blob_t> blob_;
  Owned<hb_face_t> face_;
  Owned<hb_font_t> font_;
  Owned<hb_draw_funcs_t> functions_;
};

// Fonts fill whatever their outlines wind around, in either direction.
Profile filled(const std::vector<Ring>& rings) {
  std::vector<Bounds> boxes;
  for (const Ring& ring : rings) boxes.push_back(bounds_of({{ring}}));
  const BoxTree tree(boxes);
  return link(border_among(segments_of({rings}), [&](Vec2 point) {
    int winding = 0;
    const Vec3 place{point.x, point.y, 0};
    tree.overlapping({place, place}, [&](Index ring) { winding += winding_number(rings[ring], point); });
    return winding != 0;
  }));
}

}  // namespace

Profile profile_of(const Lettering& lettering) {
  Typesetter setter(lettering.font);
  double baseline = 0;
  for (std::string_view rest = lettering.text; !rest.empty(); baseline -= setter.line_height()) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    setter.draw_line(line.ends_with('\r') ? line.substr(0, line.size() - 1) : line, lettering.anchor, baseline);
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  Profile profile = filled(setter.pen.rings);
  const double height = setter.capital_height();
  tidy(profile, 1e-6 * height);
  return mapped(std::move(profile), [&](Vec2 point) {
    return Vec2{point.x / height, point.y / height} * lettering.size;
  });
}

}  // namespace sgen::outline
