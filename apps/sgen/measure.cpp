#include "console.hpp"
#include "options.hpp"
#include "sgen/loaded.hpp"
#include "sgen/statistics.hpp"

namespace sgen::app {

int measure_command(const Words& words) {
  Strictness strictness;
  bool wants_json = false;
  Options options("sgen measure MESH [OPTIONS]", "Prints the statistics of an OBJ, OFF, STL or PLY file as JSON.",
                  "Example:\n  sgen measure tower.stl");
  options.flag("--json", wants_json, "Write JSON, which is the default");
  options.add_strictness(strictness.is_strict, strictness.is_pedantic);
  options.add_verbosity();
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;

  const std::string& path = single_operand(*operands, "mesh file");
  const std::unique_ptr<MeshFile> file = read_mesh(path);
  MessageFilter messages([](const Diagnostic& message) { show(message); }, strictness);
  for (const Diagnostic& remark : file->remarks) messages(remark);
  if (file->mesh.face_count == 0) {
    messages({.severity = Severity::warning, .message = "the mesh is empty, since it has no faces", .file = path});
  }
  messages.throw_refused();
  write_data(text_of(statistics_of(measure(file->mesh))));
  return done;
}

}  // namespace sgen::app
