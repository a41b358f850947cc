#pragma once

#include "check/operation.hpp"
#include "load/library.hpp"

namespace sgen {

/// In the order of the reference page.
const std::vector<OperationFamily>& operation_families();
const OperationTable& operations();
/// Parses and checks rule files with all of the operations.
RuleLoader rule_loader();

// One file each.
std::vector<Operation> root_operations();
std::vector<Operation> transform_operations();
std::vector<Operation> split_operations();
std::vector<Operation> lot_operations();
std::vector<Operation> material_operations();
std::vector<Operation> terminal_operations();
std::vector<Operation> solid_operations();
std::vector<Operation> boolean_operations();
std::vector<Operation> modelling_operations();
std::vector<Operation> field_operations();
std::vector<Operation> curve_operations();
std::vector<Operation> tiling_operations();
std::vector<Operation> outline_operations();
std::vector<Operation> roof_operations();
std::vector<Operation> map_operations();
std::vector<Operation> setback_operations();
std::vector<Operation> body_operations();
std::vector<Operation> neighbour_operations();
std::vector<Operation> rewriting_operations();
std::vector<Operation> note_operations();

}  // namespace sgen
