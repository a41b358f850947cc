#include "console.hpp"
#include "options.hpp"
#include "sgen/loaded.hpp"
#include "sgen/statistics.hpp"

namespace sgen::app {

int measure_command(const Words& words) {
  bool is_strict = false;
  bool wants_json = false;
  Options options("sgen measure MESH [OPTIONS]", "Prints the statistics of an OBJ, OFF, STL or PLY file as JSON.",
                  "Example:\n  sgen measure tower.stl");
  options.flag("--json", wants_json, "Write JSON, which is the default");
  options.flag("--strict", is_strict, "Make warnings errors");
  options.add_verbosity();
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;

  const std::string& path = single_operand(*operands, "mesh file");
  const std::unique_ptr<MeshFile> file = read_mesh(path);
  MessageFilter messages([](const Diagnostic& message) { show(message); }, is_strict);
  for (const Diagnostic& warning : file->warnings) messages(warning);
  if (file->mesh.face_count == 0) {
    messages({.severity = Severity::warning, .message = "the mesh is empty, since it has no faces", .file = path});
  }
  messages.refuse_warnings();
  write_data(text_of(statistics_of(measure(file->mesh))));
  return done;
}

}  // namespace sgen::app
