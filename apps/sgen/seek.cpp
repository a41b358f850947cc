#include "batch/seek.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "console.hpp"
#include "options.hpp"

namespace sgen::app {

int seek_command(const Words& words) {
  using Aim = batch::SeekRequest::Aim;
  batch::SeekRequest request;
  LoadOptions load;
  Words paths;
  std::string format;
  int aims = 0;
  const auto aim_at = [&](Aim aim) {
    return [&, aim](const std::string& text) {
      request.aim = aim;
      request.goal = text;
      ++aims;
    };
  };
  Options options("sgen seek FILE.rule --vary NAME=A..B --target EXPR [OPTIONS]",
                  "Finds the attribute values that meet a goal, and prints them as JSON.",
                  "Examples:\n  sgen seek tank.rule --vary h=1..100 --target 'volume == 300' -o tank.stl\n"
                  "  sgen seek tank.rule --vary h=1..20 --vary r=1..20 --minimize area --require 'volume >= 300'");
  options.list("--vary", "NAME[=VALUES]", request.varied,
               "An interval a..b, or values a,b,c or a..b:step; a bare name takes its domain");
  options.value("--target", "EXPR", aim_at(Aim::target), "A condition to meet, such as 'volume == 300'");
  options.value("--minimize", "EXPR", aim_at(Aim::minimize), "A number to make as small as can be");
  options.value("--maximize", "EXPR", aim_at(Aim::maximize), "A number to make as large as can be");
  options.list("--require", "EXPR", request.requirements, "A condition that the result must meet too");
  options.positive("--tolerance", "X", request.tolerance, "How nearly == must hold, as a fraction (default 1e-6)");
  options.number("--max-evaluations", request.max_evaluations, "Limit on the models tried");
  options.add_variant(request.start);
  options.add_outputs(paths, format);
  options.add_generation(load, request.generate);
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;
  if (aims != 1) throw UsageError("give one of --target, --minimize and --maximize");
  if (request.varied.empty()) throw UsageError("name at least one attribute to change, with --vary");
  if (std::any_of(paths.begin(), paths.end(), [](const std::string& path) { return plain_output_name(path) == "-"; }))
    throw UsageError("standard output is for the result; send the model to a file");

  request.generate.outputs = outputs_for(paths, format);
  request.generate.on_message = [](const Diagnostic& message) { show(message); };
  const Json result = batch::seek(Grammar(single_operand(*operands, "rule file"), load), request);
  write_data(text_of(result));
  const std::string effort = counted(result["evaluations"], "evaluation");
  if (result["met"] == true) {
    show_summary(fmt::format("sgen: found {} in {}", printable(result["attrs"].dump()), effort));
    return done;
  }
  show_error(fmt::format(
      "sgen: error: the goal was not met in {}, and the nearest result is given; widen --vary, or loosen the goal",
      effort));
  return unmet;
}

}  // namespace sgen::app
