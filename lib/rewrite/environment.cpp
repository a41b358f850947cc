#include "rewrite/environment.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen::rewrite {

void StepBudget::refuse(Place place) const {
  place.fail(
      fmt::format("this assemble takes more than the limit of {} steps; use fewer, make its patterns choosier "
                  "with sizes and places, or raise --max-steps",
                  with_commas(limit_)));
}

}  // namespace sgen::rewrite
