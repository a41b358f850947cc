#pragma once

#include "expr/expression.hpp"
#include "expr/signature.hpp"

namespace sgen {

/// A function as a value.
class Callable : public Object {
 public:
  virtual const Signature& signature() const = 0;
  /// `arguments` has a value for each parameter, of kind `none` where it was left out, and may be used up. Draws
  /// within the call stand at `address`. Throws `Fault` or `Error`.
  virtual Value call(const Context& context, Address address, Values& arguments) const = 0;
};

/// The parameters of a rule or function that the user wrote, and the local variables that it needs.
struct Frame {
  Signature signature;
  std::vector<ExpressionPointer> fallbacks;  ///< One for each parameter; null where it has no default.
  std::size_t first_parameter = 0;           ///< The slots before it are captured from outside.
  std::size_t slots = 0;

  /// Gives the parameters in `context.locals` that were left out their defaults.
  void fill_defaults(Context& context) const;
};

struct UserFunction : Frame {
  ExpressionPointer body;
  std::size_t steps = 0;  ///< What one call costs, calls within it aside.

  /// `locals` holds the captured values and the arguments.
  Value call(Context context, Values& locals) const;
};

/// `captured` has one entry for each slot before the parameters.
Value make_closure(const UserFunction& function, const Value* attributes, std::vector<Value> captured);

/// Puts positional `arguments` in the form that `Callable::call` takes. Throws `Fault` if there are too many or few.
void complete_arguments(const Signature& signature, Values& arguments);

}  // namespace sgen
