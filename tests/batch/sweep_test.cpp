#include <unistd.h>

#include <csignal>
#include <thread>

#include "batch/hypercube.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

struct Folder : Scratch {
  Folder() {
    write("part.rule", "S = origin(); S --> box();");
    write("f.rule", R"(include(part.rule, block);
attr n = 2 in 1..4; attr style = "flat" in ["flat", "spire"]; attr share = 0.5 in 0..1; attr twice = 2 * n; attr jitter = 0; attr note = "";
S = origin();
S --> resize(1, 1, n + jitter * rand(0, 1)) report("height", scope.sz) texture("wood.jpg", 1, 1) if (style == "flat") insert("block") else pyramid();)");
  }
  Run sweep(const std::string& options) const { return shell("sgen sweep f.rule " + options); }
  Json manifest(const std::string& folder = "out") const { return Json::parse(read(folder + "/manifest.json")); }
  /// One field of every variant, as JSON text.
  std::string column(const std::string& path, const std::string& folder = "out") const {
    Json values = Json::array();
    const Json rows = manifest(folder)["variants"];
    for (const Json& row : rows) values.push_back(row.value(Json::json_pointer(path), Json()));
    return values.dump();
  }
  void check_same(const std::string& first, const std::string& second) const {
    const Run difference = shell(fmt::format("diff -r {} {}", first, second));
    CHECK_MESSAGE(difference.code == 0, difference.out.substr(0, 2000));
  }
};

TEST_CASE("variants are the product of seeds and values, each what the single command gives") {
  const Folder folder;
  const Run run = folder.sweep("--seeds 1..2 --vary n=3..4 --vary style -D jitter=0.5 --format obj,glb --up y -o out");
  CHECK((run.code == 0 && run.out.empty()));
  CHECK_HAS(run.err, "8 variants: 8 ok, 0 rejected");
  CHECK(folder.column("/seed") == "[1,1,1,1,2,2,2,2]");
  CHECK(folder.column("/attrs/n") == "[3,3,4,4,3,3,4,4]");
  const Json row = folder.manifest()["variants"][5];
  const Run single = folder.shell(
      "n=one/f-2-n_3-style_spire; sgen f.rule --seed 2 -D n=3 -D style=spire -D jitter=0.5 --up y -o $n.obj -o $n.glb "
      "--stats -");
  CHECK(Json::parse(single.out) == row["stats"]);
  CHECK(row["files"].size() == 4);
  for (const Json& file : row["files"]) {
    CHECK(folder.shell("sha256sum <one/" + file["path"].get<std::string>()).out.substr(0, 64) ==
          file["sha256"].get<std::string>());
  }
  CHECK(folder.read("out/manifest.json").find(source_folder().string()) == std::string::npos);
  folder.sweep("--seeds 1..2 --vary n=3..4 --vary style -D jitter=0.5 --format obj,glb --up y -o again -j 1");
  folder.check_same("out", "again");
}

TEST_CASE("values come from lists, ranges with steps, domains and a config file") {
  const Folder folder;
  const auto values = [&](const std::string& options, const std::string& name) {
    CHECK(folder.sweep(options + " -o out").code == 0);
    return folder.column("/attrs/" + name);
  };
  CHECK(values("--vary share=0.1..0.4:0.1", "share") == "[0.1,0.2,0.3,0.4]");
  CHECK(values("--vary n", "n") == "[1,2,3,4]");
  CHECK(values("--vary share", "share") == "[0,0.25,0.5,0.75,1]");
  CHECK(values("--vary 'note=007,a/b,a_b,../c'", "note") == R"(["007","a/b","a_b","../c"])");
  folder.write("c.toml",
               "# comment\nseeds = \"1..2\"\nformat = [\"stl\"]\nmax_faces = 99\nunique = false\n[vary]\nn = [4, "
               "1]\n[define]\nstyle = \"spire\"\n");
  CHECK(values("--config c.toml", "n") == "[4,1,4,1]");
  CHECK(values("--config c.toml --seeds 9 --vary n=2", "style") == R"(["spire"])");
  folder.write("c.toml", "\nsedes = 1");
  CHECK_HAS(folder.sweep("--config c.toml -o out").err,
            "c.toml:2:1: error: unknown option 'sedes'; did you mean '--seeds'");
}

TEST_CASE("a sample is a Latin hypercube, and never lists the product") {
  for (const std::vector<std::uint64_t>& sizes :
       {std::vector<std::uint64_t>{12, 1'200'000, 3}, {2, 3, 4}, {UINT64_MAX / 12 * 12, 1}}) {
    const auto points = batch::latin_hypercube(sizes, 12);
    CHECK(std::set(points.begin(), points.end()).size() == 12);
    for (std::size_t axis = 0; axis < sizes.size(); ++axis) {
      const std::uint64_t strata = std::min<std::uint64_t>(sizes[axis], 12);
      std::vector<std::uint64_t> counts(strata);
      for (const auto& point : points) ++counts.at(point[axis] / (sizes[axis] / strata));
      CHECK(counts == std::vector<std::uint64_t>(strata, 12 / strata));
    }
  }
  const Folder folder;
  CHECK_HAS(folder.sweep("--seeds 1..1000000000000 --vary jitter=0..1e9 --sample 7 -o out").err, "7 variants: 7 ok");
  CHECK_HAS(folder.sweep("--seeds 1..1000000000000 -o out").err, "--sample");
}

TEST_CASE("two recorded states that differ in four values recombine into sixteen") {
  const Folder folder;
  folder.shell(
      "sgen f.rule --stats a.json --seed 5; sgen f.rule --stats b.json -D n=3 -D style=spire -D share=0.1 -D note=x");
  CHECK_HAS(folder.sweep("--recombine a.json b.json -o out").err, "16 variants: 16 ok");
  const Json last = folder.manifest()["variants"][15];
  CHECK((last["seed"] == 5 && last["stats"]["attrs"]["twice"] == 6 && !last["attrs"].contains("twice")));
  folder.write("b.json", "{\n \"attrs\": ");
  CHECK_HAS(folder.sweep("--recombine a.json b.json -o out").err, "b.json:2:");
  folder.write("b.json", R"({"attrs": {"note": null}})");
  CHECK_HAS(folder.sweep("--recombine a.json b.json -o out").err, "note has no value");
}

TEST_CASE("requirements reject, --unique drops, and --count goes on alike on any threads") {
  const Folder folder;
  CHECK(
      folder
          .sweep(
              R"(--seeds 1..2 --vary n=1..3 --unique --require 'closed && report("height") > 1 && bounds.max.z == twice / 2' -o out)")
          .code == 0);
  CHECK(folder.column("/status") == R"(["rejected","ok","ok","rejected","duplicate","duplicate"])");
  CHECK(folder.list("out").size() == 3 + 2 * 2 + 1);
  const std::string counting = "-D jitter=1 --count 5 --require 'volume > 2.7' ";
  CHECK_HAS(folder.sweep(counting + "-o one -j 1").err, ": 5 ok");
  folder.sweep(counting + "-o two");
  folder.check_same("one", "two");
  const Run impossible = folder.sweep("--count 2 --require 'volume < 0' -o none");
  CHECK(impossible.code == 3);
  CHECK_HAS(impossible.err, "1000 tries");
  CHECK_HAS(folder.sweep("--require 'trangles < 5' -o none").err, "did you mean 'triangles'");
}

TEST_CASE("a variant that fails, is refused or times out spoils no other") {
  const Folder folder;
  folder.write("f.rule", R"(attr n = 1; fn slow(k) = k < 1 ? 0 : slow(k - 1) + slow(k - 1); S = origin();
      S --> require(n != 2, "two") extrude(1 / n) { box() | if (n == 3) for (i in 1..10000) let (x = slow(20)) Nil };)");
  const Run run = folder.shell(
      "sgen sweep $PWD/f.rule --vary n=0..4 --timeout 0.5 --max-steps 100000000000 -o out --junit report.xml");
  CHECK(run.code == 1);
  CHECK(folder.column("/status") == R"(["failed","ok","rejected","failed","ok"])");
  CHECK_HAS(folder.column("/message"), "[\"f.rule:2:46: error: division by zero");
  CHECK_HAS(folder.column("/message"), "timed out");
  CHECK_HAS(folder.read("report.xml"), R"(tests="5" failures="2" errors="0" skipped="1")");
}

TEST_CASE("names that collide or leave the folder are refused before anything is written") {
  const Folder folder;
  for (const char* name : {"{stem}", "../{seed}", "/tmp/{seed}", "{nothing}", "{seed}/"}) {
    CHECK(folder.sweep(fmt::format("--seeds 1..2 --name '{}' -o out", name)).code == 2);
  }
  CHECK(folder.list() == Words{"f.rule", "part.rule"});
  CHECK(folder.sweep("--seeds 1..2 --vary style --name '{style}/{seed}' -o out").code == 0);
  CHECK(folder.list("out/spire") == Words{"1.mtl", "1.obj", "2.mtl", "2.obj", "wood.jpg"});
  CHECK(folder.shell("ln -s .. out/up; sgen sweep f.rule --name 'up/{seed}' -o out").code == 2);
}

TEST_CASE("in the CSV, text stays text") {
  const Folder folder;
  folder.sweep("--vary 'note==1+1,@x' -D jitter=-1 -o out");
  CHECK_HAS(folder.read("out/manifest.csv"), ",ok,-1,'=1+1,");
  folder.sweep("-D 'note=a,\"b\"' -o out");
  CHECK_HAS(folder.read("out/manifest.csv"), R"(,ok,"a,""b""",)");
}

TEST_CASE("after kills at random moments, --resume ends as an unbroken run does") {
  const Folder folder;
  const std::string options = "--seeds 1..150 --vary n -D jitter=1 --require 'volume < 4.5' --unique --resume -q -o ";
  folder.sweep(options + "whole");
  Dice dice(5);
  for (int round = 0; round < 12; ++round) {
    const pid_t process = folder.start({}, "exec sgen sweep f.rule " + options + "out");
    std::this_thread::sleep_for(std::chrono::microseconds(dice.whole(0, 60'000)));
    ::kill(process, SIGKILL);
    folder.finish(process);
  }
  CHECK(folder.sweep(options + "out").code == 0);
  folder.check_same("whole", "out");
}

TEST_CASE("after a kill, the dead process's temporary files are removed, and no others") {
  const Folder folder;
  const pid_t dead = folder.start({"--version"});
  folder.finish(dead);
  const std::string abandoned = fmt::format("out/.sgen-{}-0.tmp", dead);
  const Words others{fmt::format("out/.sgen-{}-0.tmp", ::getpid()), abandoned + ".txt", "out/.sgen-", "out/a"};
  for (const std::string& name : others) folder.write(name, "");
  folder.write(abandoned, "");
  folder.write("out/.sgen-journal", "");
  CHECK(folder.sweep("--resume -o out").code == 0);
  CHECK(!fs::exists(folder / abandoned));
  for (const std::string& name : others) CHECK(fs::exists(folder / name));
}

TEST_CASE("--resume derives nothing that is unchanged, and all that is edited or damaged") {
  const Folder folder;
  const std::string options = "--seeds 1..2 --vary n=1..3 --unique --require 'n > 1' ";
  folder.sweep(options + "-o out");
  folder.sweep(options + "-o whole");
  CHECK_HAS(folder.sweep(options + "--resume -o out").err, "6 kept from before");
  folder.write("out/f-1-n_2.obj", "damaged");
  CHECK_HAS(folder.sweep(options + "--resume -o out").err, "5 kept from before");
  folder.write("out/wood.jpg", "damaged");
  folder.sweep(options + "--resume -o out");
  folder.check_same("whole", "out");
  // What was a duplicate has to be built once it is the first of its kind.
  CHECK(folder.sweep("--seeds 2 --vary n=1..3 --unique --resume -o out").code == 0);
  CHECK(Obj(folder.read("out/f-2-n_3.obj")).volume() == about(3));
  folder.write("part.rule", "S = origin(); S --> pyramid();");
  CHECK(folder.sweep(options + "--resume -o out").err.find("kept") == std::string::npos);
  CHECK(Obj(folder.read("out/f-1-n_3.obj")).volume() == about(1));
}

TEST_CASE("Ctrl-C leaves a valid manifest, and a folder in use is refused") {
  const Folder folder;
  const pid_t process = folder.start({"sweep", "f.rule", "--seeds", "1..200000", "-o", "out"});
  CHECK(Scratch::await([&] { return fs::exists(folder / "out/f-2.obj"); }));
  CHECK_HAS(folder.sweep("-o out").err, "in use by another sweep");
  ::kill(process, SIGINT);
  CHECK(folder.finish(process).code == 130);
  const Json manifest = folder.manifest();
  CHECK((manifest["complete"] == false && manifest["variants"].size() >= 2));
  CHECK_HAS(folder.shell("sgen merge out -o all").err, "not complete");
}

TEST_CASE("a full disk is a clear error, and leaves no part of a file") {
  const Folder folder;
  const Run run = folder.shell("ulimit -f 8; sgen sweep f.rule --seeds 1..3 -o out");
  CHECK(run.code == 1);
  CHECK_HAS(run.err, "cannot write");
  for (const std::string& name : folder.list("out")) CHECK(name == ".sgen-journal");
  CHECK(folder.sweep("--seeds 1..3 -o out --resume").code == 0);
}

TEST_CASE("a sweep deletes and replaces no file that it did not write") {
  const Folder folder;
  for (const char* name : {"out/notes.txt", "out/f-9.obj", "out/wood.jpg", "site/index.html"})
    folder.write(name, "mine");
  folder.sweep("--seeds 1..2 -o out");
  folder.write("out/f-1.obj", "mine");
  folder.sweep("--seeds 1..9 --require false -o out");
  CHECK(folder.sweep("-o site").code == 1);
  for (const char* name : {"out/notes.txt", "out/f-9.obj", "out/wood.jpg", "out/f-1.obj", "site/index.html"})
    CHECK(folder.read(name) == "mine");
  CHECK(!fs::exists(folder / "out/f-2.obj"));
}

TEST_CASE("a baseline lists what changed") {
  const Folder folder;
  folder.sweep("--vary style -o base");
  CHECK(folder.sweep("--vary style -o out --baseline base/manifest.json").code == 0);
  folder.write("part.rule", "S = origin(); S --> cylinder();");
  const Run run = folder.sweep("--vary style -o base --baseline base/manifest.json --junit report.xml");
  CHECK(
      (run.code == 3 && run.out.starts_with("f-0-style_flat: changed") && run.out.find("spire") == std::string::npos));
  CHECK_HAS(folder.read("report.xml"), "failures=\"1\"");
  CHECK_HAS(folder.sweep("--seeds 7 -o out --baseline base").err, "none of the sweep's variants");
}

TEST_CASE("merged shards are the unsharded sweep, and faulty ones are named") {
  const Folder folder;
  const std::string options = "--seeds 1..4 --vary n --unique ";
  folder.sweep(options + "-o whole");
  folder.sweep(options + "--shard 1/3 -o s1");
  folder.sweep(options + "--shard 2/3 -o s2");
  folder.shell(
      "export SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_COUNT=3; sgen sweep f.rule --shard slurm "
      "-o s3 " +
      options);
  CHECK(folder.shell("sgen merge s3 s1 s2 -o out").code == 0);
  folder.check_same("whole", "out");
  CHECK_HAS(folder.shell("sgen merge s1 s3 -o out").err, "missing shard 2/3");
  CHECK_HAS(folder.shell("sgen merge s1 s2 s2 s3 -o out").err, "given twice");
  CHECK_HAS(folder.shell("rm s2/*.obj; sgen merge s1 s2 s3 -o out").err, "missing or damaged");
  folder.write("part.rule", "S = origin(); S --> pyramid();");
  folder.sweep(options + "--shard 2/3 -o s2");
  CHECK_HAS(folder.shell("sgen merge s1 s2 s3 -o out").err, "the input 'part.rule' differs");
}

TEST_CASE("a manifest that is cut short or has bytes after its end is refused with the place") {
  const Folder folder;
  folder.sweep("--seeds 1..2 -o whole");
  for (const std::string damage : {"head -c 300 whole/manifest.json", R"(cat whole/manifest.json; printf '\0{')"}) {
    const Run run = folder.shell("(" + damage + ") >old.json; sgen sweep f.rule --baseline old.json -o out");
    CHECK(run.code == 1);
    CHECK_HAS(run.err, "old.json:");
    CHECK_HAS(run.err, "this file is not JSON");
  }
}

}  // namespace
}  // namespace sgen::test
