#include <fmt/format.h>

#include "base/text.hpp"
#include "derive/visit.hpp"
#include "expr/choices.hpp"
#include "expr/curves.hpp"
#include "ops/table.hpp"
#include "outline/outline.hpp"
#include "surface/tiling.hpp"

namespace sgen {
namespace {

using namespace surface;

constexpr std::uint64_t steps_for_cell = 200;
constexpr std::uint64_t steps_to_drift = 5000;
constexpr std::size_t most_drifts = 200'000;

// The last five arguments of every tiling.
struct Style {
  explicit Style(const Arguments& arguments, std::size_t first)
      : overlap(arguments.number(first + 1)),
        grid(static_cast<Grid>(choice_of(arguments[first + 2], "grid of a tiling", {"square", "hex", "flat_hex"}))),
        fit(arguments.has(first + 3)
                ? static_cast<Fit>(choice_of(arguments[first + 3], "fit of a tiling", {"rigid", "cpd", "exact"}))
                : Fit::exact),
        unrolls(choice_of(arguments[first + 4], "images of a tiling", {"each", "across"}) == 1) {
    if (arguments.has(first)) thickness = arguments.number(first);
  }

  std::optional<double> thickness;
  double overlap;
  Grid grid;
  Fit fit;
  bool unrolls;
};

template <std::size_t first>
std::string check_style(const Arguments& arguments) {
  const Style style(arguments, first);
  if (style.overlap <= -1 || style.overlap > 100)
    wrong_kind(arguments[first + 1], "overlap of a tiling", "above -1 and up to 100");
  return "";
}

// `keys` tell this step's shells apart. `make` gives the shell for a grid.
template <class Make, class... Keys>
void tile(Visit& visit, const Style& style, std::optional<double> width, const Make& make, const Keys&... keys) {
  const auto tiling = visit.prepare([&] {
    const auto lay = [&] {
      Shell shell = make(style.grid);
      if (style.fit == Fit::cpd && shell.kinds() > most_drifts) {
        throw Fault(fmt::format(R"(fit = "cpd" is for up to {} cells that differ; use fewer, or another fit)",
                                with_commas(most_drifts)));
      }
      return std::make_shared<const Tiling>(std::move(shell), style.fit, style.thickness, width, style.unrolls);
    };
    const double styled = Address()
                              .numbered(style.thickness.value_or(0))
                              .child(static_cast<int>(style.grid))
                              .child(static_cast<int>(style.fit))
                              .child(static_cast<int>(style.unrolls))
                              .fraction();
    std::shared_ptr<const Tiling> laid = visit.remember(lay, styled, keys...);
    visit.spend(laid->kinds() * (style.fit == Fit::cpd ? steps_to_drift : steps_for_cell));
    visit.report(visit.model().palette.report_name("tile.gap"), laid->gap());
    return laid;
  });
  const Transform frame = visit.shape.unit_frame();
  visit.each(tiling->count(), [&](std::size_t i, Shape& child) {
    child.cell = std::make_shared<const Cell>(tiling, i, frame, std::move(child.cell));
    child.clear();
    child.set_scope(child.cell->lot(), {1 + style.overlap, 1 + style.overlap, 1});
    child.outline =
        child.cell->outline().empty() ? nullptr : std::make_shared<const Outline>(Profile{{child.cell->outline()}});
  });
}

template <Shell (*make)(std::size_t, std::size_t, double, Grid)>
void tile_rows(Visit& visit) {
  const Arguments& a = visit.arguments;
  const auto shell = [&](Grid grid) { return make(a.count(0), a.count(1), a.number(2), grid); };
  tile(visit, Style(a, 3), a.number(2), shell, a[0], a[1], a[2]);
}

void tile_dome(Visit& visit) {
  const Arguments& a = visit.arguments;
  const auto shell = [&](Grid grid) { return make_dome(a.count(0), a.number(1), grid); };
  tile(visit, Style(a, 2), a.number(1), shell, a[0], a[1]);
}

void tile_surface(Visit& visit) {
  const Arguments& a = visit.arguments;
  const auto shell = [&](Grid grid) {
    Shell sampled;
    visit.evaluate([&](Context& context) {
      sampled =
          shell_on_surface(as_surface(a[0], context, visit.draws(), "surface of tile"), a.count(1), a.count(2), grid);
    });
    return sampled;
  };
  tile(visit, Style(a, 3), std::nullopt, shell, a[0], a[1], a[2], visit.cache_key(a[0]));
}

void tile_mesh(Visit& visit) {
  const Arguments& a = visit.arguments;
  const Part& part = visit.part(a[0], {});
  const auto shell = [&](Grid grid) { return shell_on_mesh(*part.mesh, grid); };
  if (Style(a, 1).unrolls)
    throw Fault("a mesh cannot be unrolled, so each of its cells starts an image anew; leave images out");
  tile(visit, Style(a, 1), std::nullopt, shell, a[0]);
}

}  // namespace

std::vector<Operation> tiling_operations() {
  const auto tiling = [](std::string_view start, std::string_view thickness, Entry entry, void (*function)(Visit&),
                         Operation::Options options) {
    options.may_be_smooth = true;  // What is bent into a cell is.
    return Operation(
        Operation::Kind::split,
        fmt::format(
            R"({}, thickness: positive = {} / 4, overlap = 0, grid: text = "square", fit: text = "exact", images: text = "each"))",
            start, thickness),
        entry, function, options);
  };
  return {
      tiling(
          "tile_wall(nx: several, ny: several, width: positive", "width",
          {R"(Cells on a wall that stands in y = 0 and faces -y. Each is a lot with z outward. `grid` may be "hex" or "flat_hex", `fit` "rigid" or "cpd", and `images` "across". `overlap` enlarges each cell by that fraction.)",
           R"(tile_wall(5, 3, 2, grid = "hex") scale(0.9, 0.9, 1) prism())"},
          tile_rows<make_wall>, {check_style<3>}),
      tiling("tile_column(nx: sides, ny: several, width: positive", "width",
             {"Cells on a column about z, nx to a ring.", "tile_column(12, 6, 1){box() | pyramid()}"},
             tile_rows<make_column>, {check_style<3>}),
      tiling("tile_star(n: sides, rings: several, width: positive", "width",
             {"Rings of n cells on the ground, each larger than the last in the same proportion.",
              "tile_star(16, 4, 1) pyramid()"},
             tile_rows<make_star>, {check_style<3>}),
      tiling("tile_dome(n: sides, width: positive", "width",
             {"A hemisphere of n / 4 rings of n cells, which grow from an opening at the apex down to the rim.",
              "tile_dome(16, 1) pyramid()"},
             tile_dome, {check_style<2>}),
      tiling("tile(surface: any, nu: several, nv: several", "mean width",
             {"Cells on any surface. They close up where the surface does.",
              "tile(fn(u, v) [8 * u, 8 * v, sin(360 * u)], 8, 8) pyramid()"},
             tile_surface, {check_style<3>, Operation::Draws::some}),
      tiling("tile_mesh(file: mesh", "mean width",
             {"A cell on each face of a mesh, a rule file or an include, at its own size.",
              R"(tile_mesh("plain_empty_rect") pyramid())"},
             tile_mesh, {check_style<1>}),
  };
}

}  // namespace sgen
