#include "rewrite/object.hpp"

#include <fmt/format.h>

namespace sgen::rewrite {
namespace {

// Subjects are walked recursively. One that is deeper than any pattern keeps only its kind.
constexpr std::size_t max_depth = 100;

bool is_close(double a, double b) { return std::abs(a - b) <= 1e-9 * a; }

// A solid that fills its scope gets the sizes that would give the same.
void give_sizes(Subject& subject, const Transform& scope) {
  std::vector<Value>& arguments = subject.arguments;
  const auto [x, y, z] = scope.sizes();
  const auto set = [&](std::initializer_list<Value> sizes) {
    std::copy(sizes.begin(), sizes.end(), arguments.begin());
  };
  if (arguments.empty() || !arguments[0].is_none() || !scope.is_square(1e-9)) return;
  if (subject.kind == "box" || subject.kind == "pyramid") set({x, y, z});
  if (!is_close(x, y)) return;
  if (subject.kind == "cylinder") set({x / 2, z});
  if (subject.kind == "cone") set({x / 2, 0.0, z});
  if (subject.kind == "sphere" && is_close(x, z)) {
    set({x / 2});
    subject.frame.origin = scope.point({0, 0, 0.5});
  }
}

Subject subject_of(const Mark& mark) {
  const Description& description = *mark.description;
  const std::string_view operation = mark.node->operation->signature.name;
  Subject subject{mark.kind == Mark::Kind::label ? "label" : operation, description.arguments, description.frame};
  give_sizes(subject, description.scope);
  return subject;
}

void add_part(Subject& whole, Subject part) {
  if (part.depth >= max_depth) part = {"fold", {}, part.frame};
  whole.depth = std::max(whole.depth, part.depth + 1);
  whole.parts.push_back(std::move(part));
}

// Builds the tree of a fold. `carve` and `clip` are read as the difference and the intersection that they amount to.
class OpenSubject {
 public:
  explicit OpenSubject(const Mark& mark)
      : whole_(subject_of(mark)),
        group_{"union", {}, whole_.frame},
        role_(mark.role),
        later_(mark.fold->later_operands) {}

  void add(Subject part, Role role) {
    const std::string_view kind = role == Role::add ? "union" : role == Role::carve ? "difference" : "intersection";
    if (group_.parts.empty() && role != Role::add) return;
    if (kind != group_.kind) {
      Subject base = take_group();
      group_.kind = kind;
      add_part(group_, std::move(base));
    }
    add_part(group_, std::move(part));
  }

  void end_operand() {
    if (!later_ || group_.parts.empty()) return;
    // To subtract a union is to subtract each of its solids.
    if (*later_ == Role::carve && !whole_.parts.empty() && group_.kind == "union") {
      for (Subject& part : std::exchange(group_, {"union", {}, whole_.frame}).parts) add_part(whole_, std::move(part));
    } else {
      add_part(whole_, take_group());
    }
  }

  Subject close() && {
    end_operand();
    return std::move(whole_.kind == "union" ? group_ : whole_);
  }
  Role role() const { return role_; }

 private:
  Subject take_group() {
    Subject group = std::exchange(group_, {"union", {}, whole_.frame});
    if (group.parts.size() == 1) return std::move(group.parts[0]);
    return group;
  }

  Subject whole_, group_;
  Role role_;
  std::optional<Role> later_;
};

class Reader {
 public:
  explicit Reader(std::span<const Object* const> match) : match_(match) { change.is_kept.resize(match.size()); }

  void read(const Mark& mark, const std::shared_ptr<const Batch>& batch) {
    if (mark.kind == Mark::Kind::note) return keep(mark);
    if (mark.kind == Mark::Kind::label) {
      change.made.push_back(std::make_unique<Object>(Object{{{mark}}, subject_of(mark)}));
      return;
    }
    if (open_.empty()) current_ = change.made.emplace_back(std::make_unique<Object>()).get();
    current_->items.push_back({mark, batch});
    if (mark.kind == Mark::Kind::open) {
      open_.emplace_back(mark);
    } else if (mark.kind == Mark::Kind::operand) {
      open_.back().end_operand();
    } else if (mark.kind == Mark::Kind::solid) {
      current_->faces += batch->placements[mark.position].mesh->face_count;
      finish(subject_of(mark), mark.role);
    } else {
      OpenSubject fold = std::move(open_.back());
      open_.pop_back();
      const Role role = fold.role();
      finish(std::move(fold).close(), role);
    }
  }

  Change change;

 private:
  void finish(Subject subject, Role role) {
    if (open_.empty()) {
      current_->subject = std::move(subject);
    } else {
      open_.back().add(std::move(subject), role);
    }
  }

  void keep(const Mark& mark) {
    const Arguments arguments(mark.description->arguments);
    const std::size_t number = arguments.has(0) ? arguments.count(0) : 0;
    if (match_.empty() || number > match_.size()) mark.node->place.fail(keep_refusal(number, match_.size()));
    for (std::size_t i = 0; i < match_.size(); ++i) {
      if (number != 0 && number != i + 1) continue;
      const std::vector<Object::Item>& items = match_[i]->items;
      if (match_[i]->is_label() || (open_.empty() && !is_obstacle(mark.traits))) {
        change.is_kept[i] = true;
        continue;
      }
      // Within a Boolean it becomes an operand of the new object.
      Mark first = items[0].mark;
      first.role = mark.role;
      first.traits = mark.traits;
      read(first, items[0].batch);
      for (const Object::Item& item : std::span(items).subspan(1)) read(item.mark, item.batch);
    }
  }

  std::span<const Object* const> match_;
  Object* current_ = nullptr;
  std::vector<OpenSubject> open_;
};

double shown(double number) { return std::abs(number) < 1e-9 ? 0 : number; }

Address with_number(Address start, double number) { return start.numbered(static_cast<float>(shown(number))); }

Address with_value(Address start, const Value& value) {
  if (value.is_list()) {
    for (const Value& item : value.items()) start = with_value(start, item);
  }
  return value.is_number() ? with_number(start, value.number()) : value.is_text() ? start.named(value.text()) : start;
}

}  // namespace

Change change_of(const SubDerivation::Outcomes& outcomes, std::span<const Object* const> match) {
  Reader reader(match);
  for (const Outcome& outcome : outcomes) {
    for (const Mark& mark : outcome.marks) reader.read(mark, outcome.batch);
  }
  return std::move(reader.change);
}

std::string to_text(const Subject& subject) {
  std::vector<std::string> arguments;
  for (const Value& value : subject.arguments) {
    if (value.is_none()) continue;
    arguments.push_back(value.is_number() ? fmt::format("{:g}", value.number())
                        : value.is_list() ? "[...]"
                                          : to_literal(value));
  }
  const Vec3 at = subject.frame.origin;
  return fmt::format("{}{} at ({:g}, {:g}, {:g})", subject.kind,
                     arguments.empty() ? "" : fmt::format("({})", fmt::join(arguments, ", ")), shown(at.x), shown(at.y),
                     shown(at.z));
}

// Stored traces contain these hashes, so they must never change. Only the first three arguments count, so that an
// operation may gain options.
Address fingerprint(Address start, const Subject& subject) {
  start = start.named(subject.kind);
  const std::size_t count = subject.kind == "label" ? 1 : std::min<std::size_t>(3, subject.arguments.size());
  for (const Value& value : std::span(subject.arguments).first(count)) start = with_value(start, value);
  for (const Vec3& v : {subject.frame.origin, subject.frame.axes[0], subject.frame.axes[2]}) {
    start = with_number(with_number(with_number(start, v.x), v.y), v.z);
  }
  for (const Subject& part : subject.parts) start = fingerprint(start, part);
  return start;
}

}  // namespace sgen::rewrite
