// Lists the attributes of a rule file, and says which terminal made each face of its model.

#include <iostream>
#include <sgen/sgen.hpp>

int main(int count, char** words) {
  const sgen::Grammar grammar(count > 1 ? words[1] : "");
  for (const sgen::AttributeInfo& attribute : grammar.attributes())
    std::cout << attribute.name << " = " << attribute.summary << '\n';

  sgen::GenerateOptions options;
  options.traces_sources = true;
  const sgen::Scene scene = grammar.scene({.seed = 7}, options);
  for (std::size_t instance = 0; instance < scene.instances().size(); ++instance) {
    const sgen::Scene::Mesh& mesh = scene.meshes()[scene.instances()[instance].mesh];
    for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
      if (const auto source = scene.source_of(instance, face))
        std::cout << source->operation << " in " << source->handles.back() << ", line " << source->range.line << '\n';
    }
  }
  scene.write({{"model.glb", sgen::Format::glb}});
}
