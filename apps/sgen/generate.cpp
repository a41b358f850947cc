#include <fmt/format.h>

#include <chrono>

#include "asset_options.hpp"
#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "options.hpp"
#include "steer.hpp"
#include "watch.hpp"

namespace sgen::app {
namespace {

namespace fs = std::filesystem;

constexpr const char* generate_examples = R"(Examples:
  sgen castle.rule --seed 7                     writes castle.obj and castle.mtl
  sgen castle.rule -o castle.glb -o castle.png  a game-ready model and a picture
  sgen tower.rule -D floors=12 --stats -        sets an attribute, prints statistics
  sgen tower.rule -o - --format off             writes to standard output

Other commands, each with its own --help:
  sgen check FILE...   errors and warnings that need no derivation
  sgen attrs FILE      the attributes, with values, domains and dependencies
  sgen tree FILE       the derived model component tree
  sgen measure MESH    the statistics of a mesh file
  sgen sweep FILE      many variants, with a manifest and a gallery
  sgen merge DIR...    the shards of a sweep, joined
  sgen seek FILE       the attribute values that meet a goal
  sgen edit FILE       an editor in the browser, with the model beside the text
  sgen lsp             a language server, for editors
  sgen help [NAME]     the reference entry of an operation or function

Exit codes: 0 done; 1 a fault in the input, a limit or failed output; 2 wrong usage;
3 a requirement or goal not met.)";

struct Request {
  fs::path file;
  LoadOptions load;
  Variant variant;
  GenerateOptions generate;
  SteeringOptions steering;
};

void refuse_clashes(const GenerateOptions& options, const SteeringOptions& steering) {
  std::vector<fs::path> paths{options.statistics_path, options.depfile, steering.trace};
  for (const Output& output : options.outputs) paths.push_back(output.path);
  std::erase(paths, "");
  for (fs::path& path : paths) path = plain_output_name(path) == "-" ? "-" : identity_of(path);
  std::sort(paths.begin(), paths.end());
  if (steering.is_interactive && std::find(paths.begin(), paths.end(), "-") != paths.end()) {
    throw UsageError("--interactive writes its outputs again at each step, so they must be files");
  }
  const auto twice = std::adjacent_find(paths.begin(), paths.end());
  if (twice == paths.end()) return;
  throw UsageError(*twice == "-" ? "only one output can go to standard output; send the others to files"
                                 : "two outputs are named " + quoted_name(twice->filename().string()));
}

Result build(const Request& request) {
  const auto start = std::chrono::steady_clock::now();
  std::optional<Grammar> loaded;
  with_threads(request.generate.threads, [&] { loaded.emplace(request.file, request.load); });
  const Grammar& grammar = *loaded;
  Variant variant = request.variant;
  Result result = request.steering.is_used() ? generate_steered(grammar, variant, request.generate, request.steering)
                                             : grammar.generate(variant, request.generate);
  for (const fs::path& file : result.files) show_detail("sgen: wrote " + printable(file.string()));
  Words names;
  for (const Output& output : request.generate.outputs) {
    names.push_back(output.path == "-" ? "standard output" : printable(output.path.string()));
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  show_summary(fmt::format("sgen: {}: {} from {}, seed {}, in {:.2f} s", fmt::join(names, ", "),
                           counted(result.faces, "face"), counted(result.shapes, "shape"), variant.seed, time.count()));
  return result;
}

[[noreturn]] void watch(Request request) {
  const auto log_file = request.load.on_file;
  while (true) {
    Watcher watcher;
    request.load.on_file = [&](const fs::path& path) {
      watcher.add(path);
      log_file(path);
    };
    reporting_faults([&] {
      watcher.overlook(build(request).files);
      return done;
    });
    show_summary("sgen: watching for changes; Ctrl-C ends it");
    watcher.wait();
  }
}

}  // namespace

int generate_command(const Words& words) {
  Request request;
  GenerateOptions& generate = request.generate;
  Words paths;
  std::string format;
  bool watches = false;
  bool wants_version = false;
  Options options("sgen FILE.rule [OPTIONS]", "Turns a rule file into a 3D model.", generate_examples);
  options.add_variant(request.variant);
  options.add_outputs(paths, format);
  options.path("--stats", "PATH", generate.statistics_path, "Write statistics as JSON; - for standard output");
  options.path("--depfile", "PATH", generate.depfile, "Write the files read, for Make and Ninja");
  options.flag("--watch", watches, "Build again whenever an input changes");
  options.flag("--interactive", request.steering.is_interactive, "Choose each step of assemble by hand");
  options.path("--trace", "FILE", request.steering.trace, "Record the decisions of assemble");
  options.path("--replay", "FILE", request.steering.replay, "Repeat a trace, with its seed and attributes");
  options.add_generation(request.load, generate);
  options.flag("--version", wants_version, "Print the version");
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;
  if (wants_version) {
    write_data(fmt::format("sgen {}\n", version()));
    return done;
  }

  request.file = single_operand(*operands, "rule file");
  if (paths.empty())
    paths.push_back(request.file.stem().string() + "." + (format.empty() ? "obj" : lower_case(format)));
  generate.outputs = outputs_for(paths, format);
  refuse_clashes(generate, request.steering);
  if (watches && request.steering.is_interactive)
    throw UsageError("--watch and --interactive cannot be combined; leave one out");
  request.load.on_file = [](const fs::path& path) {
    if (is_file(path)) show_detail("sgen: reading " + printable(path.string()));
  };
  generate.on_message = [](const Diagnostic& message) { show(message); };
  generate.on_detail = [](const std::string& line) { show_detail("sgen: " + printable(line)); };
  generate.on_progress = [](std::uint64_t shapes, std::uint64_t faces) {
    if (wants_progress()) show_progress(fmt::format("sgen: {}, {}", counted(shapes, "shape"), counted(faces, "face")));
  };
  show_engine_options(generate.assets);
  if (watches) watch(request);
  build(request);
  return done;
}

}  // namespace sgen::app
