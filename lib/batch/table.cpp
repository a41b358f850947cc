#include "batch/table.hpp"

#include <fmt/format.h>

#include <charconv>
#include <map>
#include <span>

#include "base/files.hpp"
#include "base/text.hpp"
#include "batch/read_csv.hpp"

namespace sgen::batch {
namespace {

using Cell = CsvFile::Cell;

constexpr std::size_t max_table_bytes = std::size_t{16} << 20;

// What a column sets. One that sets nothing holds notes, or nothing.
struct Column {
  const AttributeInfo* attribute = nullptr;
  bool is_name = false, is_seed = false, holds_notes = false;
};

Column column_of(const Cell& head, const std::vector<AttributeInfo>& attributes) {
  if (head.text.empty() || head.text.starts_with('#')) return {.holds_notes = !head.text.empty()};
  // The manifest's CSV writes an attribute so if its name is taken.
  const std::string name = head.text.starts_with("attrs.") ? head.text.substr(6) : head.text;
  auto found = std::find_if(attributes.begin(), attributes.end(), [&](const auto& one) { return one.name == name; });
  if (found == attributes.end()) {
    found = std::find_if(attributes.begin(), attributes.end(),
                         [&](const auto& one) { return lower_case(one.name) == lower_case(name); });
  }
  const Column column{found != attributes.end() ? &*found : nullptr, lower_case(head.text) == "name",
                      lower_case(head.text) == "seed"};
  if (column.attribute != nullptr || column.is_name || column.is_seed) return column;
  Diagnostic unknown = head.place.describe(
      Severity::error, fmt::format("unknown column {}: {}", quoted_name(name), unknown_attribute(name, attributes)));
  unknown.notes.emplace_back("a column is an attribute, seed or name; one whose title starts with # is skipped");
  throw Error(unknown);
}

std::uint64_t seed_of(const Cell& cell) {
  std::uint64_t seed = 0;
  const char* const last = cell.text.data() + cell.text.size();
  const auto [end, problem] = std::from_chars(cell.text.data(), last, seed);
  const std::string_view rest(end, last);
  const bool is_whole = rest.empty() || (rest.find_first_of(".,") == 0 && rest.size() != 4 &&
                                         rest.find_first_not_of('0', 1) == std::string_view::npos);
  if (problem != std::errc() || !is_whole)
    cell.place.fail(
        fmt::format("the seed {} is not a whole number from 0; format the column as text or as plain digits",
                    quoted_name(cell.text)));
  return seed;
}

std::optional<bool> truth_of(const std::string& text) {
  static const std::map<std::string, bool> words{
      {"true", true}, {"false", false},  {"yes", true},       {"no", false},        {"wahr", true}, {"falsch", false},
      {"vrai", true}, {"faux", false},   {"verdadero", true}, {"verdadeiro", true}, {"vero", true}, {"falso", false},
      {"waar", true}, {"onwaar", false}, {"1", true},         {"0", false}};
  const auto found = words.find(lower_case(text));
  return found != words.end() ? std::optional(found->second) : std::nullopt;
}

// Whether the digits before a number's decimals are in threes with `mark` between them, as in 12,500.
bool is_grouped(std::string_view whole, char mark) {
  if (whole.starts_with('-')) whole.remove_prefix(1);
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole.starts_with('0')) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != mark : (whole[i] < '0' || whole[i] > '9')) return false;
  }
  return true;
}

std::string with_point(std::string number) {
  std::replace(number.begin(), number.end(), ',', '.');
  return number;
}

class CellReader {
 public:
  CellReader(const CsvFile& file, const std::vector<Column>& columns, const Grammar& grammar) : grammar_(grammar) {
    // Numbers that can only be read one way show how the table writes the others.
    for (const std::vector<Cell>& row : file.rows) {
      for (std::size_t i = 0; i < std::min(row.size(), columns.size()); ++i) {
        if (columns[i].attribute == nullptr || columns[i].attribute->value.kind != AttributeValue::Kind::number)
          continue;
        for (const char mark : {',', '.'}) {
          const std::string& text = row[i].text;
          if (text.find(mark) != std::string::npos && parse_number(with_point(text)) && !is_grouped(text, mark))
            decimal_marks_ += mark;
        }
      }
    }
    if (decimal_marks_.empty()) decimal_marks_ = file.separator == ',' ? "." : ",.";
  }

  std::string typed(const Cell& cell, const AttributeInfo& attribute) {
    const std::string& text = cell.text;
    if (attribute.value.kind == AttributeValue::Kind::text)
      return text.find('\n') == std::string::npos ? in_double_quotes(text) : text;
    if (const std::optional<bool> truth = truth_of(text);
        truth && attribute.value.kind == AttributeValue::Kind::boolean)
      return *truth ? "true" : "false";
    if (const std::optional<std::string> number = number_of(cell)) return *number;
    if (!checked_.emplace(&attribute, text).second) return text;
    try {
      grammar_.attributes({.attributes = {{attribute.name, text}}}, {.is_lenient = true});
    } catch (const Error& error) {
      cell.place.fail(fmt::format("this is no value for the column {}: {}", quoted_name(attribute.name),
                                  error.diagnostics()[0].message));
    }
    return text;
  }

 private:
  std::optional<std::string> number_of(const Cell& cell) const {
    for (const auto& [grouping, decimal] : {std::pair(',', '.'), std::pair('.', ',')}) {
      std::string text = cell.text;
      if (!is_grouped(std::string_view(text).substr(0, text.find(decimal)), grouping)) continue;
      if (parse_number(with_point(text))) {
        if (decimal_marks_.find(grouping) != std::string::npos) break;
        cell.place.fail(
            fmt::format("{} may be meant as thousands or as decimals; save the table without separators of thousands",
                        quoted_name(text)));
      }
      std::erase(text, grouping);
      if (parse_number(with_point(text))) return with_point(text);
    }
    return parse_number(with_point(cell.text)) ? std::optional(with_point(cell.text)) : std::nullopt;
  }

  const Grammar& grammar_;
  std::string decimal_marks_;
  std::set<std::pair<const AttributeInfo*, std::string>> checked_;
};

Source text_of_table(const std::filesystem::path& path) {
  return naming_file(path, [&] {
    Source source = Source::decoded(path, read_file(path, max_table_bytes));
    if (source.text().find('\0') != std::string::npos) throw Fault("this is not text; save the sheet as CSV");
    return source;
  });
}

}  // namespace

Table::Table(const std::filesystem::path& path, const Grammar& grammar, const std::vector<AttributeInfo>& attributes) {
  const Source source = text_of_table(path);
  encoding_hint = source.encoding_hint();
  const CsvFile file(source);
  if (file.rows.size() < 2)
    Place{&source}.fail("this table has no variants; give it a row of column names, and a row for each variant");
  std::vector<Column> all;
  std::set<std::string> taken;
  for (const Cell& head : file.rows[0]) {
    const Column& column = all.emplace_back(column_of(head, attributes));
    if (column.attribute != nullptr) columns.push_back(column.attribute->name);
    const std::string key = column.is_name                ? " name"
                            : column.is_seed              ? " seed"
                            : column.attribute != nullptr ? column.attribute->name
                                                          : "";
    if (!key.empty() && !taken.insert(key).second)
      head.place.fail(fmt::format("the column {} is there twice; remove one", quoted_name(head.text)));
  }

  CellReader reader(file, all, grammar);
  std::set<std::pair<std::string, std::optional<std::uint64_t>>> names;
  for (const std::vector<Cell>& cells : std::span(file.rows).subspan(1)) {
    Row row;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Column column = i < all.size() ? all[i] : Column();
      if (cells[i].text.empty() || column.holds_notes) continue;
      if (column.is_name) row.name = cells[i].text;
      if (column.is_seed) row.seed = seed_of(cells[i]);
      if (column.attribute != nullptr) {
        row.attributes.emplace_back(column.attribute->name, reader.typed(cells[i], *column.attribute));
      } else if (!column.is_name && !column.is_seed) {
        cells[i].place.fail(
            "this cell's column has no name; name it, or put quotes around a value that holds the separator");
      }
    }
    if (!row.name.empty() && !names.emplace(lower_case(row.name), row.seed).second)
      cells[0].place.fail(fmt::format("an earlier row has the name {} too; give each its own", quoted_name(row.name)));
    // A row with nothing but notes is as good as empty.
    if (!row.name.empty() || row.seed || !row.attributes.empty()) rows.push_back(std::move(row));
  }
  if (rows.empty())
    Place{&source}.fail("this table has nothing but notes; add a column for an attribute, seed or name");
}

}  // namespace sgen::batch
