#include "base/message_filter.hpp"

namespace sgen {

bool Strictness::refuses(const Diagnostic& message) const {
  return message.severity == Severity::warning ? is_strict || is_pedantic
                                               : message.severity == Severity::hint && is_pedantic;
}

Diagnostic Strictness::applied_to(Diagnostic message) const {
  if (!refuses(message)) return message;
  const char* const option = message.severity == Severity::warning && is_strict ? "--strict" : "--pedantic";
  message.message += std::string(" [a ") + name_of(message.severity) + ", made an error by " + option + "]";
  message.severity = Severity::error;
  return message;
}

void MessageFilter::operator()(const Diagnostic& message) {
  const bool may_repeat = message.severity != Severity::warning && message.severity != Severity::hint;
  if ((may_repeat || seen_.add(message)) && !strictness_.refuses(message) && receiver_) receiver_(message);
}

void MessageFilter::throw_refused() const {
  std::vector<Diagnostic> errors;
  for (const Diagnostic& message : seen_.sorted()) {
    if (strictness_.refuses(message)) errors.push_back(strictness_.applied_to(message));
  }
  if (!errors.empty()) throw Error(std::move(errors));
}

}  // namespace sgen
