// What users stored with a release opens whole in every later one. README.md says how these files were made.

#include "support/support.hpp"

namespace sgen::test {
namespace {

const std::string sweep = "sgen sweep towers.rule --seeds 1,2 --vary floors=2..4 -D style=flat ";

struct Stored : Scratch {
  Stored() { fs::copy(source_folder() / "tests/stored/format1", *this / "", fs::copy_options::recursive); }

  Json json(const fs::path& name) const { return Json::parse(read(name)); }

  // Everything that the stored manifest says of the inputs and the variants is in the new one.
  void check_like_whole(const fs::path& folder) const {
    const Json now = json(folder / "manifest.json"), then = json("whole/manifest.json");
    for (const char* key : {"inputs", "plan", "options", "complete"}) CHECK(now[key] == then[key]);
    REQUIRE(now["variants"].size() == then["variants"].size());
    for (std::size_t i = 0; i < now["variants"].size(); ++i) {
      const Json &row = now["variants"][i], &stored = then["variants"][i];
      for (const char* key : {"id", "name", "seed", "attrs", "status"}) CHECK(row[key] == stored[key]);
      if (stored["status"] != "ok") continue;
      CHECK(row["stats"]["hash"] == stored["stats"]["hash"]);
      CHECK(row["files"].size() == stored["files"].size());
      for (const Json& file : row["files"]) CHECK(fs::exists(*this / folder / file["path"].get<std::string>()));
    }
  }
};

TEST_CASE("a stored trace replays to the stored statistics") {
  const Stored stored;
  const Json now = Json::parse(stored.shell("sgen towers.rule --replay trace.json --trace again.json --stats -").out);
  const Json then = stored.json("statistics.json");
  for (const auto& field : then.items()) CHECK_MESSAGE(now.contains(field.key()), field.key());
  for (const char* key : {"seed", "attrs", "shapes", "faces", "hash", "reports"}) CHECK(now[key] == then[key]);
  CHECK(now["volume"].get<double>() == about(then["volume"], 1e-12));
  CHECK(stored.json("again.json")["assemblies"] == stored.json("trace.json")["assemblies"]);
}

TEST_CASE("stored statistics recombine") {
  const Stored stored;
  CHECK(stored.shell("sgen sweep towers.rule --recombine statistics.json -o out").code == 0);
  CHECK(stored.json("out/manifest.json")["variants"][0]["stats"]["hash"] == stored.json("statistics.json")["hash"]);
  CHECK_HAS(
      stored.shell("cd recombined; sgen sweep stored.rule --recombine a.json b.json --baseline manifest.json -o out")
          .err,
      "4 ok, 0 rejected, 0 duplicate, 0 failed; 0 changed\n");
}

TEST_CASE("a stored manifest serves as a baseline") {
  const Stored stored;
  const Run same = stored.shell(sweep + "--baseline whole -o out");
  CHECK(same.code == 0);
  CHECK_HAS(same.err, "4 ok, 2 rejected, 0 duplicate, 0 failed; 0 changed\n");
  stored.check_like_whole("out");
  const Run edited = stored.shell("sed -i 's/box(4, 3/box(5, 3/' towers.rule; " + sweep + "--baseline whole -o out");
  CHECK(edited.code == 3);
  CHECK_HAS(edited.err, "; 4 changed\n");
}

TEST_CASE("a stored sweep resumes, whether it was finished or killed") {
  const Stored stored;
  CHECK_HAS(stored.shell("cp -r whole again; " + sweep + "--resume -o again").err, "6 kept from before");
  stored.check_like_whole("again");
  CHECK_HAS(stored.shell(sweep + "--resume -o killed").err, "3 kept from before");
  stored.check_like_whole("killed");
  CHECK(!fs::exists(stored / "killed/.sgen-journal"));
}

TEST_CASE("stored shards merge, also with one that is made now") {
  const Stored stored;
  CHECK(stored.shell("sgen merge shard-1 shard-2 -o merged --baseline whole").code == 0);
  CHECK(stored.json("merged/manifest.json")["variants"] == stored.json("whole/manifest.json")["variants"]);
  CHECK(stored.shell(sweep + "--shard 2/2 -o fresh && sgen merge shard-1 fresh -o mixed --baseline whole").code == 0);
  stored.check_like_whole("mixed");
}

TEST_CASE("the released text of a corrected example keeps its models") {
  const fs::path folder = source_folder() / "tests/stored/format1/examples";
  for (const fs::path& file : files_in(folder, ".rule")) {
    const Grammar grammar(file, {{source_folder() / "grammars", source_folder() / "grammars/models"}});
    std::string line = file.filename().string();
    for (const std::uint64_t seed : {0, 1, 7}) {
      line +=
          " " + Json::parse(grammar.generate({seed}, {.wants_statistics = true, .is_strict = true}).statistics)["hash"]
                    .get<std::string>();
    }
    CHECK_HAS(read(folder / "hashes.txt"), line + "\n");
  }
}

}  // namespace
}  // namespace sgen::test
