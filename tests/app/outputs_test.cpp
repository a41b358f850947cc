#include "support/support.hpp"

namespace sgen::test {
namespace {

const std::string cube = "S = origin(); S --> box();";

TEST_CASE("the names of open descriptors append to what the shell has opened") {
  const Scratch scratch;
  scratch.write("f.rule", cube);
  fs::create_symlink("/dev/stdout", scratch / "link");
  for (const std::string ending : {"/dev/stdout >>log", "/dev/fd/1 >>log", "/proc/self/fd/1 >>log", "link >>log",
                                   "/dev/stderr 2>>log", "/dev/fd/3 3>>log"}) {
    scratch.write("log", "before\n");
    CHECK(scratch.shell("sgen f.rule -q --stats " + ending).code == 0);
    CHECK_MESSAGE(scratch.read("log").starts_with("before\n{"), ending);
  }
  CHECK(scratch.shell("sgen f.rule -o /dev/stdout").out == scratch.shell("sgen f.rule -o -").out);
  CHECK(scratch.shell("sgen f.rule -o - --stats /dev/stdout").code == 2);
}

TEST_CASE("a read-only output is refused, and a dangling link is written through") {
  const Scratch scratch;
  scratch.write("f.rule", cube);
  fs::permissions(scratch.write("kept.off", "mine"), fs::perms::owner_read);
  const Run refused = scratch.sgen({"f.rule", "-o", "other.off", "-o", "kept.off"});
  CHECK(refused.code == 1);
  CHECK_HAS(refused.err, "'kept.off': it is read-only");
  CHECK(scratch.list() == Words{"f.rule", "kept.off"});
  CHECK(scratch.read("kept.off") == "mine");

  fs::create_symlink("store/model.off", scratch / "link.off");
  CHECK(scratch.sgen({"f.rule", "-o", "link.off"}).code == 0);
  CHECK(fs::is_symlink(scratch / "link.off"));
  CHECK(scratch.read("store/model.off").starts_with("OFF\n8 6"));
}

}  // namespace
}  // namespace sgen::test
