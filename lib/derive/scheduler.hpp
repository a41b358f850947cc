#pragma once

#include "derive/model.hpp"

namespace sgen {

/// Derives the roots of `instance` on all threads, and hands `sink` and `record` the results in derivation order, with
/// only a window of them in memory. `spent` counts toward the limits. Throws the first `Error` in derivation order.
Totals derive_roots(Model& model, const Instance& instance, Sink* sink, Record& record, const DeriveSettings& settings,
                    Totals spent);

}  // namespace sgen
