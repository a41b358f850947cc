#include <iostream>
#include <sgen/sgen.hpp>

#if defined(CGAL_VERSION) || defined(BOOST_VERSION)
#error "the public interface shows CGAL or Boost"
#endif

int main(int count, char** words) {
  try {
    const sgen::Grammar grammar(count > 1 ? words[1] : "");
    sgen::GenerateOptions options;
    options.outputs = {{"model.glb", sgen::Format::glb}};
    options.wants_statistics = options.is_strict = true;
    std::cout << grammar.generate({.seed = 7}, options).statistics;
    return 0;
  } catch (const sgen::Error& error) {
    std::cout << sgen::to_string(error.diagnostics().front());
    return 1;
  }
}
