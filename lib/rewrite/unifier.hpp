// Matches a pattern against given objects by unification with backtracking. A `?name` is bound where it first fits. An
// argument that is an expression is tested as soon as all names in it are bound, so names may be used before the place
// that binds them.

#pragma once

#include "rewrite/environment.hpp"
#include "rewrite/object.hpp"
#include "rewrite/pattern.hpp"

namespace sgen::rewrite {

/// Fits a pattern's elements to subjects, one after the other.
class Unifier {
 public:
  using Term = Pattern::Term;
  /// Goes on with the search, and returns whether that is to end.
  using Next = std::function<bool()>;

  Unifier(const Rewrite& rewrite, const Environment& environment);

  /// Calls `next` for each way in which `subject` fits the element, with that way's names bound, until it returns true.
  bool fit(std::size_t element, const Subject& subject, const Next& next);
  /// Whether the kind and the arguments that need no names are right.
  bool could_fit(std::size_t element, const Subject& subject);
  /// Where an element's origin must be, if that is known from what has been fitted.
  std::optional<Vec3> position_of(std::size_t element);
  /// Evaluates `where`, once all elements are fitted.
  bool meets_condition(std::span<const ObjectId> match);

  const Subject& subject(std::size_t element) const { return *subjects_[element]; }
  const std::vector<Value>& locals() const { return locals_; }

  /// Notes that nothing fitted an element, for lack of `what`.
  void note_miss(std::size_t element, std::string_view what);
  /// Says why the search that came furthest has failed.
  std::string miss() const;

 private:
  // A term and the value that it must have; or, with no term, an element whose angles are all expressions.
  struct Waiting {
    std::size_t element = 0;
    const Term* term = nullptr;
    Value actual;
    Names needs = 0;
    bool is_angle = false;
  };

  bool fit_arguments(std::size_t element, std::size_t first, const Next& next);
  bool fit_rings(std::size_t element, const Term& term, const Value& actual, std::size_t first, const Next& next);
  bool fit_ring(std::size_t element, const Term& term, const Value& ring, const Next& next);
  bool fit_placing(std::size_t element);
  bool fit_angles(std::size_t element, const Transform& relative);
  bool fit_term(std::size_t element, const Term& term, const Value& actual, bool is_angle = false);
  bool require(Waiting waiting);
  bool holds(const Waiting& waiting);
  /// Runs `work`, tests what its bindings have made ready, goes on, and then takes the bindings back.
  template <class Work>
  bool attempt(const Work& work, const Next& next);

  bool is_ready(const Term& term) const { return term.kind == Term::Kind::value && (term.needs & ~bound_) == 0; }
  Value evaluate(const Expression& expression, Address address);
  double number_of(const Term& term);
  Transform relative_frame(std::size_t element) const;

  const Pattern& pattern_;
  const Environment& environment_;
  std::vector<Value> locals_;
  Names bound_ = 0;
  std::vector<Waiting> waiting_;
  std::vector<const Subject*> subjects_;

  std::size_t fitting_ = 0;
  std::size_t miss_depth_ = 0;
  std::size_t miss_element_ = 0;
  std::string_view miss_;
};

}  // namespace sgen::rewrite
