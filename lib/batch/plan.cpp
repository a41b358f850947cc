#include "batch/plan.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "batch/hypercube.hpp"
#include "batch/recombine.hpp"
#include "batch/sha256.hpp"

namespace sgen::batch {
namespace {

namespace fs = std::filesystem;

// File systems allow 255 bytes, and an extension is still to come.
constexpr std::size_t longest_name = 240;

// A value as a part of a file name that any system and any shell takes as it is.
std::string harmless(const std::string& text) {
  std::string part = printable(text);
  const auto is_risky = [](char letter) {
    return static_cast<unsigned char>(letter) < 0x80 && std::isalnum(letter) == 0 && letter != '.' && letter != '-';
  };
  std::replace_if(part.begin(), part.end(), is_risky, '_');
  return part;
}

}  // namespace

Plan::Plan(const PlanRequest& request, const Grammar& grammar, const Limits& limits, const fs::path& folder)
    : stem_(as_utf8(grammar.path().stem().string())), fixed_(request.fixed) {
  if (request.sample > 0 && request.count > 0) throw BadRequest("give --sample or --count, not both");
  if (!request.seeds.empty()) seeds_ = Seeds(request.seeds);
  attributes_ = grammar.attributes({seeds_.at(0), fixed_}, {.limits = limits, .is_lenient = true});
  for (const AttributeInfo& attribute : attributes_) {
    if (attribute.value.kind == AttributeValue::Kind::text) strings_.insert(attribute.name);
  }

  std::uint64_t recorded_seed = 0;
  for (Axis& axis : recombine(request.states, attributes_, recorded_seed)) {
    if (std::any_of(fixed_.begin(), fixed_.end(), [&](const auto& setting) { return setting.first == axis.name; }))
      continue;
    if (axis.size() == 1) fixed_.emplace_back(axis.name, axis.at(0));
    if (axis.size() > 1) add_axis(std::move(axis));
  }
  if (request.seeds.empty()) seeds_ = Seeds(std::to_string(recorded_seed));
  constexpr std::uint64_t interval_values = 5;
  for (const std::string& text : request.varied)
    add_axis(Axis(text, attributes_, std::max(request.sample, interval_values)));

  if (!request.table.empty()) add_table(request.table, grammar);

  double total = start_count();
  for (const Axis& axis : axes_) total *= static_cast<double>(axis.size());
  const auto count = static_cast<double>(request.count);
  if (request.count > 0 && (!table_ || !seedless_rows_.empty())) {
    total = request.max_tries > 0 ? static_cast<double>(request.max_tries)
                                  : std::min(std::max({total, 1000.0, 100 * count}), std::max(1e5, 100 * count));
  }
  const bool is_sampled = request.sample > 0 && static_cast<double>(request.sample) < total;
  if (is_sampled) total = static_cast<double>(request.sample);
  if (total > static_cast<double>(max_variants)) {
    throw Error(fmt::format("this sweep has {:.15g} variants, and the limit is {}; take some of them with --sample",
                            total, with_commas(max_variants)));
  }
  size_ = static_cast<std::uint64_t>(total);
  if (is_sampled) take_sample(size_);

  std::optional<std::string> fault;
  for (const std::string& candidate : request.name.empty() ? default_templates() : std::vector{request.name}) {
    template_ = candidate;
    if (!(fault = first_bad_name(folder))) return;
  }
  throw BadRequest(fault.value_or(""));
}

void Plan::add_table(const fs::path& path, const Grammar& grammar) {
  Table& table = table_.emplace(path, grammar, attributes_);
  for (const Axis& axis : axes_) {
    if (std::find(table.columns.begin(), table.columns.end(), axis.name) != table.columns.end())
      throw BadRequest(
          fmt::format("{} is both varied and a column of the table; leave one out", quoted_name(axis.name)));
  }
  for (Table::Row& row : table.rows) {
    row.name = row.name.empty() ? fmt::format("{}-{}", stem_, &row - table.rows.data() + 1) : harmless(row.name);
    if (row.name.starts_with('.') || row.name.starts_with('-')) row.name[0] = '_';
    if (!row.seed) seedless_rows_.push_back(&row);
  }
}

double Plan::start_count() const {
  const auto seeds = static_cast<double>(seeds_.size());
  return table_ ? static_cast<double>(table_->rows.size()) + (seeds - 1) * static_cast<double>(seedless_rows_.size())
                : seeds;
}

// The first of these that gives each variant a name of its own is used.
std::vector<std::string> Plan::default_templates() const {
  std::string values;
  for (const Axis& axis : axes_) values += fmt::format("-{0}_{{{0}}}", axis.name);
  if (table_) return {"{name}" + values, "{name}-{seed}" + values, "{name}-{seed}-{id}"};
  return {"{stem}-{seed}" + values, "{stem}-{seed}-{id}"};
}

void Plan::add_axis(Axis axis) {
  std::erase_if(fixed_, [&](const auto& setting) { return setting.first == axis.name; });
  std::erase_if(axes_, [&](const Axis& other) { return other.name == axis.name; });
  axes_.push_back(std::move(axis));
}

void Plan::take_sample(std::uint64_t count) {
  std::vector<std::uint64_t> sizes{table_ ? static_cast<std::uint64_t>(std::min(start_count(), 0x1p63))
                                          : seeds_.size()};
  for (const Axis& axis : axes_) sizes.push_back(axis.size());
  sample_ = latin_hypercube(sizes, count);
}

Planned Plan::at(std::uint64_t id) const {
  std::vector<std::uint64_t> indices(axes_.size() + 1);
  indices[0] = id;
  for (std::size_t i = axes_.size(); i > 0; --i) {
    indices[i] = indices[0] % axes_[i - 1].size();
    indices[0] /= axes_[i - 1].size();
  }
  if (!sample_.empty()) indices = sample_[id];

  const Table::Row* row = nullptr;
  if (table_ && indices[0] < table_->rows.size()) {
    row = &table_->rows[std::exchange(indices[0], 0)];
  } else if (table_) {
    const std::uint64_t further = indices[0] - table_->rows.size();
    row = seedless_rows_[further % seedless_rows_.size()];
    indices[0] = 1 + further / seedless_rows_.size();
  }

  Planned planned{id, "", {row != nullptr && row->seed ? *row->seed : seeds_.at(indices[0]), fixed_}, Json::object()};
  for (std::size_t i = 0; row != nullptr && i < row->attributes.size(); ++i) {
    std::erase_if(planned.variant.attributes, [&](const auto& set) { return set.first == row->attributes[i].first; });
    planned.variant.attributes.push_back(row->attributes[i]);
  }
  for (std::size_t i = 0; i < axes_.size(); ++i)
    planned.variant.attributes.emplace_back(axes_[i].name, axes_[i].at(indices[i + 1]));
  for (const auto& [name, text] : planned.variant.attributes)
    planned.attributes[name] = json_of_typed(text, strings_.contains(name));
  planned.name = name_of(planned, row);
  return planned;
}

std::vector<std::string> Plan::varied_names() const {
  std::vector<std::string> names = table_ ? table_->columns : std::vector<std::string>();
  for (const Axis& axis : axes_) names.push_back(axis.name);
  return names;
}

std::string Plan::name_of(const Planned& planned, const Table::Row* row) const {
  std::string name;
  for (std::size_t at = 0; at < template_.size();) {
    const std::size_t open = template_.find('{', at);
    name += template_.substr(at, open - at);
    if (open == std::string::npos) break;
    at = std::min(template_.find('}', open), template_.size()) + 1;
    const std::string field = template_.substr(open + 1, at - open - 2);
    if (field == "stem" || field == "seed" || field == "id") {
      name += field == "stem" ? stem_ : std::to_string(field == "seed" ? planned.variant.seed : planned.id);
    } else if (field == "name" && row != nullptr) {
      name += row->name;
    } else if (planned.attributes.contains(field)) {
      name += harmless(typed_of(planned.attributes[field]));
    } else if (table_ && std::find(table_->columns.begin(), table_->columns.end(), field) != table_->columns.end()) {
      name += "default";
    } else {
      throw BadRequest(
          fmt::format("--name has the field {}; it knows {{stem}}, {{seed}}, {{id}}, a table's {{name}}, and the "
                      "attributes that are varied or set",
                      quoted_name(field)));
    }
  }
  return printable(as_utf8(name));
}

std::optional<std::string> Plan::first_bad_name(const fs::path& folder) {
  const fs::path root = identity_of(folder / "x").parent_path();
  std::set<fs::path> parents;
  std::vector<std::pair<std::uint64_t, std::uint64_t>> hashes;
  Sha256 digest;
  for (std::uint64_t id = 0; id < size_; ++id) {
    const Planned planned = at(id);
    const fs::path name = planned.name;
    const auto is_unusable = [](const fs::path& part) {
      return part.empty() || part == "." || part.native().size() > longest_name;
    };
    if (name.is_absolute() || std::find(name.begin(), name.end(), "..") != name.end() ||
        (parents.insert(name.parent_path()).second &&
         *identity_of(root / name.parent_path() / "x").lexically_relative(root).begin() == "..")) {
      return fmt::format("the name {} leaves the output folder; keep --name within it", quoted_name(planned.name));
    }
    if (name.empty() || std::any_of(name.begin(), name.end(), is_unusable)) {
      return fmt::format("{} cannot name a file; change --name", quoted_name(planned.name));
    }
    // In one case, since the folder may be copied to a system that knows no other.
    hashes.emplace_back(hash_text(lower_case(name.lexically_normal().string())), id);
    digest.add(Json::array({planned.name, planned.variant.seed, planned.attributes}).dump());
  }
  fingerprint_ = digest.finish();
  std::sort(hashes.begin(), hashes.end());
  const auto twice =
      std::adjacent_find(hashes.begin(), hashes.end(), [](const auto& a, const auto& b) { return a.first == b.first; });
  if (twice == hashes.end()) return std::nullopt;
  return fmt::format(
      "the names of two variants collide, both being {}; put {{seed}} and each varied attribute, or {{id}}, in --name",
      quoted_name(at(twice->second).name));
}

}  // namespace sgen::batch
