// Each stretch of a network is a strip. A junction takes the start of each of its strips, as far as that runs into the
// others. Whatever still overlaps then, as it does where junctions are close or arms are nearly parallel, is settled by
// an overlay: a junction comes before a stretch, and the wider street before the narrower.

#include "map/streets.hpp"

#include <numeric>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "map/network.hpp"
#include "map/strip.hpp"
#include "outline/overlay.hpp"
#include "outline/rings.hpp"

namespace sgen {
namespace {

double layer_of(const Feature& feature) {
  const auto found = feature.properties.find("layer");
  if (found == feature.properties.end()) return 0;
  if (const auto* const text = std::get_if<std::string>(&found->second)) return parse_number(trim(*text)).value_or(0);
  return std::holds_alternative<double>(found->second) ? std::get<double>(found->second) : 0;
}

// A stretch as it leaves a junction.
struct Arm {
  StreetNetwork::End end;
  Vec2 direction;
  double half_width = 0;
};

// How far along `arm` its side meets that of `other`.
double reach_into(const Arm& arm, const Arm& other) {
  const double cosine = dot(arm.direction, other.direction), sine = std::abs(cross(arm.direction, other.direction));
  const double most = cosine > 0 ? 3 * (arm.half_width + other.half_width) : other.half_width * sine;
  const double across = other.half_width + arm.half_width * cosine;
  return across <= 0 ? 0 : across >= most * sine ? most : across / sine;
}

class Paver {
 public:
  Paver(std::span<const MapShape> shapes, std::span<const double> widths) {
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      if (widths[i] > 0) sources_.push_back(&shapes[i]);
    }
    // The keys break ties, so that the order in the file has no say.
    const auto rank = [&](const MapShape* shape) { return std::pair(-widths[shape - shapes.data()], shape->key); };
    std::stable_sort(sources_.begin(), sources_.end(), [&](auto* a, auto* b) { return rank(a) < rank(b); });
    for (const MapShape* shape : sources_) {
      StreetLine& line =
          lines_.emplace_back(StreetLine{*shape->path, widths[shape - shapes.data()], layer_of(*shape->feature)});
      for (Vec2& point : line.points) point = point + seen_along(shape->lot.scope.origin, 2);
    }
    network_ = network_of(lines_);
  }

  void pave(Streets& streets) {
    lay_strips();
    // Going by the stretches puts the junctions of wide streets first.
    for (Index i = 0; i < strips_.size(); ++i) {
      stop_if_cancelled(i);
      for (const bool is_last : {false, true}) {
        const std::vector<StreetNetwork::End>& ends = network_.ends[node_at({i, is_last})];
        if (ends.size() > 2 && ends[0].stretch == i && ends[0].is_last == is_last) add_junction(ends);
      }
    }
    const std::size_t junctions = owners_.size();
    for (Index i = 0; i < strips_.size(); ++i) add_stretch(i);
    std::optional<outline::Overlay> overlay = outline::overlay_of(claims_, owners_.size(), [&](Index a, Index b) {
      const std::vector<double>&one = owners_[a].layers, &other = owners_[b].layers;
      return std::find_first_of(one.begin(), one.end(), other.begin(), other.end()) != one.end();
    });
    if (!overlay) refuse_tangled_streets();

    streets.lots.resize(owners_.size());
    streets.blocks.resize(overlay->enclosed.size());
    parallel_in_order(owners_.size(), [&](std::size_t i) {
      if (outline::area_of(overlay->shares[i]) > 0)
        streets.lots[i] = shape_of(owners_[i], std::move(overlay->shares[i]));
    });
    std::rotate(streets.lots.begin(), streets.lots.begin() + static_cast<std::ptrdiff_t>(junctions),
                streets.lots.end());
    std::erase_if(streets.lots, [](const MapShape& shape) { return shape.feature == nullptr; });
    parallel_in_order(streets.blocks.size(),
                      [&](std::size_t i) { streets.blocks[i] = block_of(overlay->enclosed[i]); });
  }

 private:
  // A junction or a stretch.
  struct Owner {
    Index line = 0;
    std::uint64_t key = 0;
    std::vector<double> layers;
    std::vector<Vec2> path;  // empty for a junction
  };
  // What the junction at one end takes of a strip.
  struct Taken {
    double distance = 0;
    Index owner = 0;
  };

  Index node_at(StreetNetwork::End end, std::size_t steps_in = 0) const {
    const std::vector<Index>& nodes = network_.stretches[end.stretch].nodes;
    return nodes[end.is_last ? nodes.size() - 1 - steps_in : steps_in];
  }
  const StreetLine& line_of(Index stretch) const { return lines_[network_.stretches[stretch].line]; }

  void lay_strips() {
    for (Index i = 0; i < network_.stretches.size(); ++i) {
      const StreetNetwork::Stretch& stretch = network_.stretches[i];
      const bool runs_on = i > 0 && network_.stretches[i - 1].line == stretch.line;
      ordinals_.push_back(runs_on ? ordinals_.back() + 1 : 0);
      Strip& strip = strips_.emplace_back(Strip{.half_width = line_of(i).width / 2});
      for (const Index node : stretch.nodes) strip.points.push_back(network_.nodes[node]);
      for (const bool is_last : {false, true}) {
        const std::vector<StreetNetwork::End>& ends = network_.ends[node_at({i, is_last})];
        if (ends.size() != 2) continue;
        const StreetNetwork::End other = ends[ends[0].stretch == i && ends[0].is_last == is_last ? 1 : 0];
        strip.sequels[is_last ? 1 : 0] = {network_.nodes[node_at(other, 1)],
                                          line_of(other.stretch).width == line_of(i).width};
      }
    }
    taken_.resize(strips_.size());
  }

  Address key_of_stretch(Index stretch) const {
    return Address().child(sources_[network_.stretches[stretch].line]->key).child(ordinals_[stretch]);
  }

  // The first end is that of the widest street.
  void add_junction(const std::vector<StreetNetwork::End>& ends) {
    const auto number = static_cast<Index>(owners_.size());
    Owner& owner = owners_.emplace_back(Owner{network_.stretches[ends[0].stretch].line,
                                              key_of_stretch(ends[0].stretch).child(ends[0].is_last ? 1 : 0).bits()});
    const Vec2 center = network_.nodes[node_at(ends[0])];
    std::vector<Arm> arms;
    for (const StreetNetwork::End end : ends) {
      arms.push_back(
          {end, outline::direction_of(network_.nodes[node_at(end, 1)] - center), strips_[end.stretch].half_width});
      if (std::count(owner.layers.begin(), owner.layers.end(), line_of(end.stretch).layer) == 0)
        owner.layers.push_back(line_of(end.stretch).layer);
    }
    // The bearing rises with the angle, and needs no trigonometry.
    const auto bearing = [](const Arm& arm) { return arm.direction.y < 0 ? 2 + arm.direction.x : -arm.direction.x; };
    std::stable_sort(arms.begin(), arms.end(), [&](const Arm& a, const Arm& b) { return bearing(a) < bearing(b); });
    for (std::size_t i = 0; i < arms.size(); ++i) {
      const Arm &arm = arms[i], &next = arms[(i + 1) % arms.size()];
      // Beyond a narrow neighbour there may be a wide one.
      Taken& taken = taken_[arm.end.stretch][arm.end.is_last ? 1 : 0] = {0, number};
      for (const std::size_t away : {std::size_t{1}, std::size_t{2}}) {
        taken.distance = std::max({taken.distance, reach_into(arm, arms[(i + away) % arms.size()]),
                                   reach_into(arm, arms[(i + arms.size() - away) % arms.size()])});
      }
      if (cross(arm.direction, next.direction) < 0) claim_outer_corner(center, arm, next, number);
    }
  }

  // Fills the wedge between the square ends of two arms that have more than a half turn between them.
  void claim_outer_corner(Vec2 center, const Arm& arm, const Arm& next, Index owner) {
    const double aside = std::min(arm.half_width, next.half_width);
    const Bend bend = bend_at(center, next.direction * -1, arm.direction, aside, 0);
    claims_.push_back({{center, center + outline::left_of(arm.direction) * aside, bend.departure, bend.arrival,
                        center - outline::left_of(next.direction) * aside},
                       owner});
  }

  void add_stretch(Index i) {
    Strip& strip = strips_[i];
    const auto& [start, end] = taken_[i];
    const double whole = strip.length();
    // Junctions that are too close to leave a stretch between them share it.
    const bool is_used_up = start.distance + end.distance >= whole;
    const std::size_t first =
        strip.cut_at(is_used_up ? whole * start.distance / (start.distance + end.distance) : start.distance);
    const std::size_t last = is_used_up         ? first
                             : end.distance > 0 ? strip.cut_at(whole - end.distance)
                                                : strip.points.size() - 1;
    const std::size_t final = strip.points.size() - 1;
    if (first > 0) claims_.push_back({strip.ring(0, first), (start.distance > 0 ? start : end).owner});
    if (last < final) claims_.push_back({strip.ring(last, final), (end.distance > 0 ? end : start).owner});
    if (first >= last) return;
    claims_.push_back({strip.ring(first, last), static_cast<Index>(owners_.size())});
    owners_.push_back({network_.stretches[i].line,
                       key_of_stretch(i).bits(),
                       {line_of(i).layer},
                       {strip.points.begin() + static_cast<std::ptrdiff_t>(first),
                        strip.points.begin() + static_cast<std::ptrdiff_t>(last + 1)}});
  }

  // A stretch has x from the start of its path toward the end, so that rules can tell along from across.
  MapShape shape_of(const Owner& owner, Profile profile) const {
    MapShape shape{.feature = sources_[owner.line]->feature,
                   .key = owner.key,
                   .part = owner.path.empty() ? MapShape::Part::junction : MapShape::Part::stretch,
                   .width = lines_[owner.line].width};
    if (owner.path.empty()) {
      shape.lot = outline::lot_of(std::move(profile), {});
      return shape;
    }
    const Vec2 start = owner.path[0], chord = owner.path.back() - start;
    const Vec2 x = outline::direction_of(length(chord) > 0 ? chord : owner.path[1] - start), y = outline::left_of(x);
    const auto seen_from = [&](Vec2 origin) {
      return [=](Vec2 point) { return Vec2{dot(point - origin, x), dot(point - origin, y)}; };
    };
    shape.lot = outline::lot_along(outline::mapped(std::move(profile), seen_from(start)),
                                   {{start.x, start.y, 0}, {{{x.x, x.y, 0}, {y.x, y.y, 0}, {0, 0, 1}}}});
    std::vector<Vec2> path = owner.path;
    std::transform(path.begin(), path.end(), path.begin(), seen_from(seen_along(shape.lot.scope.origin, 2)));
    shape.path = std::make_shared<const std::vector<Vec2>>(std::move(path));
    return shape;
  }

  // Its key is its place and its area to a tenth of a metre.
  static MapShape block_of(const Profile& land) {
    const Vec3 middle = outline::bounds_of(land).center();
    const Address place = Address().numbered(std::round(10 * middle.x)).numbered(std::round(10 * middle.y));
    return {outline::lot_of(land, {}), nullptr,
            place.numbered(std::round(10 * std::sqrt(outline::area_of(land)))).bits()};
  }

  std::vector<const MapShape*> sources_;  // of each line
  std::vector<StreetLine> lines_;
  StreetNetwork network_;
  // These three have an entry for each stretch.
  std::vector<Strip> strips_;
  std::vector<Index> ordinals_;  // within its line
  std::vector<std::array<Taken, 2>> taken_;
  std::vector<Owner> owners_;
  std::vector<outline::Claim> claims_;
};

}  // namespace

Streets::Streets(std::span<const MapShape> lines, std::span<const double> widths) { Paver(lines, widths).pave(*this); }

}  // namespace sgen
