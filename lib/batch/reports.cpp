#include "batch/reports.hpp"

#include "base/message_filter.hpp"

namespace sgen::batch {

void gather_reports(const Json& statistics, std::set<std::string>& names) {
  if (statistics.is_null()) return;
  for (const auto& report : statistics["reports"].items()) names.insert(report.key());
}

void hint_at_unmade_reports(const Criterion& criterion, const std::set<std::string>& made,
                            const GenerateOptions& options) {
  std::vector<Diagnostic> refused;
  const Strictness strictness{options.is_strict, options.is_pedantic};
  for (const Diagnostic& hint : criterion.hints_on_reports(made)) {
    if (strictness.refuses(hint)) refused.push_back(strictness.applied_to(hint));
    if (!strictness.refuses(hint) && options.on_message) options.on_message(hint);
  }
  if (!refused.empty()) throw Error(std::move(refused));
}

}  // namespace sgen::batch
