// Makes the whole model of a rule file and writes nothing, so that the benchmark can tell the two apart.

#include "sgen/sgen.hpp"

int main(int count, char** words) { return count == 2 && sgen::Grammar(words[1]).generate({}, {}).faces > 0 ? 0 : 1; }
