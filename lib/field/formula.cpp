// Evaluates the formula of a field in two ways: on the samples of a block, and on an interval of values for a whole
// box. The second tells where the surface cannot be, and which solids cannot matter there.

#include "field/formula.hpp"

#include "base/cancellation_scope.hpp"
#include "field/roughness.hpp"

namespace sgen::field {
namespace {

// The value of an empty base. It is finite, so that no arithmetic on it gives NaN.
constexpr double nothing = -1e100;
constexpr Range everything{-Bounds::far, Bounds::far};

Range operator-(Range range) { return {-range.high, -range.low}; }

// The larger of the two, with a quarter circle of radius `fillet` across the corner. It rises with both, and is just
// the larger wherever either lies further outside than that radius, so that solids far away have no say.
double joined(double a, double b, double fillet) {
  const double larger = a > b ? a : b;
  const double smaller = a > b ? b : a;
  const double rounded = length(Vec2{a + fillet, b + fillet}) - fillet;
  return smaller > -fillet ? rounded : larger;
}

// Carving and clipping are unions of complements, by De Morgan's laws.
double base_sign(const Operand& operand) { return operand.role == Role::add ? 1 : -1; }
double own_sign(const Operand& operand) { return operand.role == Role::clip ? -1 : 1; }
Range signed_as(double sign, Range range) { return sign > 0 ? range : -range; }

Range folded(Range base, const Operand& operand, Range own) {
  if (operand.morph) {
    const double share = *operand.morph;
    return {base.low * (1 - share) + own.low * share, base.high * (1 - share) + own.high * share};
  }
  const Range a = signed_as(base_sign(operand), base);
  const Range b = signed_as(own_sign(operand), own);
  const double fillet = operand.fillet;
  return signed_as(base_sign(operand), fillet > 0 ? Range{joined(a.low, b.low, fillet), joined(a.high, b.high, fillet)}
                                                  : Range{std::max(a.low, b.low), std::max(a.high, b.high)});
}

void fold(Values& base, const Operand& operand, const Values& own) {
  if (operand.morph) {
    const double share = *operand.morph;
    for (std::size_t i = 0; i < block_samples; ++i) {
      // Near two faces that lie back to back, the terms cancel throughout a region. What is left there is rounding,
      // which must not decide what is inside.
      const double pull = own.distance[i] * share;
      const double sum = base.distance[i] * (1 - share) + pull;
      base.distance[i] = std::abs(sum) > 1e-11 * std::abs(pull) ? sum : 0;
    }
    if (share >= 0.5) base.look = own.look;
    return;
  }
  const auto join_by = [&, sign = base_sign(operand), other_sign = own_sign(operand)](const auto& join) {
    for (std::size_t i = 0; i < block_samples; ++i) {
      const double a = base.distance[i] * sign, b = own.distance[i] * other_sign;
      const double base_look = base.look[i], own_look = own.look[i];
      base.look[i] = b >= a ? own_look : base_look;
      base.distance[i] = join(a, b) * sign;
    }
  };
  if (operand.fillet > 0) {
    join_by([fillet = operand.fillet](double a, double b) { return joined(a, b, fillet); });
  } else {
    join_by([](double a, double b) { return a > b ? a : b; });
  }
}

// Many solids in a row share their noise, so its latest range is kept.
class Ranger {
 public:
  explicit Ranger(const Bounds& box) : box_(box) {}

  Formula ranged(const Formula& formula) {
    const Operand& operand = *formula.operand;
    Formula result{formula.operand, {}, operand.solid ? operand.solid->range(box_) : Range{nothing, nothing}};
    result.parts.reserve(formula.parts.size());
    for (const Formula& part : formula.parts) {
      result.range = folded(result.range, *part.operand, result.parts.emplace_back(ranged(part)).range);
    }
    const Range whole = result.range;
    const Range noise = noise_of(operand);
    result.range = {std::min(whole.low, operand.wall - whole.high) + noise.low,
                    std::min({whole.high, operand.wall - whole.low, operand.wall / 2}) + noise.high};
    return result;
  }

  // Drops the parts that leave the value the same once it is clamped to `window`. It works from the last part back,
  // since what is folded later tells which values of the base can still matter.
  void prune(Formula& formula, Range window) {
    if (formula.parts.empty()) return;
    const Range noise = noise_of(*formula.operand);
    window = {window.low - noise.high, window.high - noise.low};
    if (formula.operand->wall < Bounds::far) window.high = std::max(window.high, formula.operand->wall - window.low);
    std::vector<Formula> kept;
    for (auto part = formula.parts.rbegin(); part != formula.parts.rend(); ++part) {
      const Operand& operand = *part->operand;
      if (operand.morph) {
        const double share = *operand.morph;
        const Range own = part->range;
        prune(kept.emplace_back(std::move(*part)), everything);
        if (share == 1) break;
        window = {(window.low - share * own.high) / (1 - share), (window.high - share * own.low) / (1 - share)};
        continue;
      }
      Range wanted = signed_as(base_sign(operand), window);
      const Range own = signed_as(own_sign(operand), part->range);
      if (operand.fillet > 0) wanted.low = std::min(wanted.low, -operand.fillet);
      if (own.high < wanted.low) continue;
      prune(kept.emplace_back(std::move(*part)), signed_as(own_sign(operand), wanted));
      if (own.low > wanted.high) break;
      if (operand.fillet == 0) wanted.low = std::max(wanted.low, own.low - slack(own));
      window = signed_as(base_sign(operand), wanted);
    }
    formula.parts.assign(std::make_move_iterator(kept.rbegin()), std::make_move_iterator(kept.rend()));
  }

 private:
  static double slack(Range range) { return 1e-6 * (range.high - range.low); }

  Range noise_of(const Operand& operand) {
    if (operand.roughness == nullptr) return {};
    if (operand.roughness == latest_) return latest_range_;
    latest_ = operand.roughness;
    latest_range_ = {};
    for (const Roughness* roughness = latest_; roughness != nullptr; roughness = roughness->outer) {
      const Range range = roughness_within(*roughness->step, box_);
      latest_range_ = {latest_range_.low + range.low, latest_range_.high + range.high};
    }
    return latest_range_;
  }

  Bounds box_;
  const Roughness* latest_ = nullptr;
  Range latest_range_;
};

}  // namespace

Formula narrowed(const Formula& formula, const Bounds& box, double margin) {
  Ranger ranger(box);
  Formula result = ranger.ranged(formula);
  if (result.range.low <= 0 && result.range.high >= 0) ranger.prune(result, {-margin, margin});
  return result;
}

void sample(const Formula& formula, const Block& block, Values& values) {
  const Operand& operand = *formula.operand;
  if (operand.solid) {
    operand.solid->sample(block, values);
  } else {
    stop_if_cancelled();
    values.distance.fill(nothing);
    values.look.fill(0);
    const auto own = std::make_unique_for_overwrite<Values>();
    for (const Formula& part : formula.parts) {
      sample(part, block, *own);
      fold(values, *part.operand, *own);
    }
  }
  if (const double wall = operand.wall; wall < Bounds::far) {
    for (double& distance : values.distance) distance = distance < wall - distance ? distance : wall - distance;
  }
  for (const Roughness* roughness = operand.roughness; roughness != nullptr; roughness = roughness->outer) {
    add_roughness(*roughness->step, block, values.distance);
  }
}

}  // namespace sgen::field
