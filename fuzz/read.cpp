// Gives each input to the reader of files that end in SGEN_EXTENSION. The only way that it may refuse is an `Error`.

#include "base/source.hpp"
#include "batch/table.hpp"
#include "input.hpp"
#include "io/read_mesh.hpp"
#include "map/read_map.hpp"
#include "map/shapes.hpp"
#include "sgen/sgen.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string extension = SGEN_EXTENSION;
  const std::filesystem::path file =
      sgen::fuzz::as_file("input." + extension, {reinterpret_cast<const char*>(data), size});
  try {
    if (extension == "rule") {
      const sgen::Grammar grammar(file);
    } else if (extension == "geojson") {
      const sgen::MapFile map = sgen::read_map(file);
      for (const auto kind : {sgen::FeatureKind::polygon, sgen::FeatureKind::line, sgen::FeatureKind::point})
        sgen::shapes_of(map, kind, {});
    } else if (extension == "mtl") {
      sgen::read_mesh(
          sgen::fuzz::as_file("user.obj", "mtllib input.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
    } else if (extension == "glb" || extension == "gltf") {
      sgen::measure_mesh(file);
    } else if (extension == "csv") {
      static const sgen::Grammar grammar(
          sgen::fuzz::as_file("user.rule", R"(attr size = 1; attr detail = [1]; attr kind = "a"; attr tint = true;)"));
      const sgen::batch::Table table(file, grammar, grammar.attributes({}));
    } else {
      sgen::read_mesh(file);
    }
  } catch (const sgen::Error&) {
    return 0;
  } catch (const sgen::Fault&) {
    if (extension != "geojson") throw;  // The place of a fault in a map is the root that names it.
  }
  return 0;
}
