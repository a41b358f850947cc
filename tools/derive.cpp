// Makes the whole model of a rule file and writes nothing, so that the benchmark can tell the two apart.
// Usage: derive FILE.rule [scene|traced]

#include "sgen/sgen.hpp"

int main(int count, char** words) {
  if (count < 2) return 2;
  const sgen::Grammar grammar(words[1]);
  if (count == 2) return grammar.generate({}, {}).faces > 0 ? 0 : 1;
  return grammar.scene({}, {.traces_sources = std::string_view(words[2]) == "traced"}).instances().empty() ? 1 : 0;
}
