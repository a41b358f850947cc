#include "ops/table.hpp"

#include "check/check.hpp"
#include "rewrite/check_rewrites.hpp"
#include "rewrite/pattern.hpp"

namespace sgen {

const std::vector<OperationFamily>& operation_families() {
  static const std::vector<OperationFamily> families{
      {"Roots", root_operations()},           {"Moving and sizing", transform_operations()},
      {"Splits", split_operations()},         {"Lots", lot_operations()},
      {"Materials", material_operations()},   {"Terminals in unit space", terminal_operations()},
      {"Solids", solid_operations()},         {"Booleans", boolean_operations()},
      {"Modelling", modelling_operations()},  {"Fields", field_operations()},
      {"Rewriting", rewriting_operations()},  {"Along curves", curve_operations()},
      {"Tilings", tiling_operations()},       {"Outlines", outline_operations()},
      {"Roofs", roof_operations()},           {"Maps", map_operations()},
      {"Setbacks", setback_operations()},     {"Bodies", body_operations()},
      {"Neighbours", neighbour_operations()}, {"Names, draws and reports", note_operations()},
  };
  return families;
}

const OperationTable& operations() {
  static const OperationTable table = [] {
    OperationTable by_name;
    for (const OperationFamily& family : operation_families()) {
      for (const Operation& operation : family.operations) by_name.emplace(operation.signature.name, &operation);
    }
    return by_name;
  }();
  return table;
}

RuleLoader rule_loader() {
  static const Language language{operations(), compile_pattern, rewrite::check_rewrites};
  return {[](const std::string& name) { return operations().contains(name); },
          [](const syntax::File& file, Library& library) { return check(file, library, language); }};
}

}  // namespace sgen
