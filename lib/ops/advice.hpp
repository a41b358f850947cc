#pragma once

#include <fmt/format.h>

#include "derive/visit.hpp"

// What the entries of several families of operations share for their hints.

namespace sgen {

/// The options of an operation that works the same in a scope of any size.
constexpr Operation::Options at_any_size{.advice = {Operation::Sizing::independent}};

inline std::vector<Operation> all_at_any_size(std::vector<Operation> family) {
  for (Operation& operation : family) operation.options.advice = at_any_size.advice;
  return family;
}

template <std::size_t count>
std::size_t always(const Arguments& /*arguments*/) {
  return count;
}

template <std::size_t index>
std::size_t count_at(const Arguments& arguments) {
  return arguments.count(index);
}

template <std::size_t first>
std::size_t arguments_from(const Arguments& arguments) {
  return arguments.from(first).size();
}

/// The advice for a split that deals to `most(arguments)` successors at most.
constexpr Operation::Advice dealing(std::size_t (*most)(const Arguments&)) { return {.most_successors = most}; }

/// For an operation that works in the plane of x and y, which on a side face is not the face.
inline void expect_lot(Visit& visit) {
  if (!visit.shape.is_face) return;
  visit.hint([&] {
    return fmt::format(
        "{} takes this side face for a lot that lies level at the foot of the wall; put as_lot before "
        "it to work on the face itself",
        visit.operation_name());
  });
}

}  // namespace sgen
