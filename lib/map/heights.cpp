#include "map/heights.hpp"

#include <algorithm>

#include "base/cancellation_scope.hpp"

namespace sgen {
namespace {

Heights at_half_size(const Heights& fine) {
  Heights coarse{(fine.columns + 1) / 2, (fine.rows + 1) / 2};
  for (std::size_t y = 0; y < fine.rows; y += 2) {
    stop_if_cancelled();
    for (std::size_t x = 0; x < fine.columns; x += 2) {
      double sum = 0, count = 0;
      for (std::size_t corner = 0; corner < 4; ++corner) {
        const std::size_t column = std::min(x + corner % 2, fine.columns - 1),
                          row = std::min(y + corner / 2, fine.rows - 1);
        const float height = fine.values[row * fine.columns + column];
        sum += std::isnan(height) ? 0 : height;
        count += std::isnan(height) ? 0 : 1;
      }
      coarse.values.push_back(count > 0 ? static_cast<float>(sum / count) : std::nanf(""));
    }
  }
  return coarse;
}

}  // namespace

double Heights::at(Vec2 cell) const {
  const double x = std::clamp(cell.x - 0.5, 0.0, static_cast<double>(columns - 1));
  const double y = std::clamp(cell.y - 0.5, 0.0, static_cast<double>(rows - 1));
  const auto column = static_cast<std::size_t>(x), row = static_cast<std::size_t>(y);
  const auto in_row = [&](std::size_t one) {
    const double left = values[one * columns + column],
                 right = values[one * columns + std::min(column + 1, columns - 1)];
    return left + (right - left) * (x - std::floor(x));
  };
  return in_row(row) + (in_row(std::min(row + 1, rows - 1)) - in_row(row)) * (y - std::floor(y));
}

// This solves Laplace's equation in the gaps roughly, by a cascade of grids: the filled grid of half the size gives the
// first guess, and a few Gauss-Seidel sweeps mend what that cannot know.
bool Heights::fill_gaps() {
  constexpr int sweeps = 12;
  std::vector<std::uint32_t> gaps;
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) gaps.push_back(i);
  }
  if (gaps.empty() || gaps.size() == values.size()) return gaps.empty();
  Heights coarse = at_half_size(*this);
  coarse.fill_gaps();
  for (const std::size_t i : polled(gaps)) {
    const std::size_t column = i % columns, row = i / columns;
    values[i] =
        static_cast<float>(coarse.at(Vec2{static_cast<double>(column) + 0.5, static_cast<double>(row) + 0.5} * 0.5));
  }
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const std::size_t i : polled(gaps)) {
      const std::size_t column = i % columns;
      const double sum = double{values[column > 0 ? i - 1 : i]} + values[column + 1 < columns ? i + 1 : i] +
                         values[i >= columns ? i - columns : i] + values[i + columns < values.size() ? i + columns : i];
      values[i] = static_cast<float>(sum / 4);
    }
  }
  return true;
}

}  // namespace sgen
