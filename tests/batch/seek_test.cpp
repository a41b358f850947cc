#include "support/support.hpp"

namespace sgen::test {
namespace {

struct Sought {
  explicit Sought(const std::string& options) {
    folder.write(
        "f.rule",
        R"(attr h = 1 in 0.5..100; attr w = 5; attr n = 1; attr kind = "box" in ["box", "pyramid"]; S = origin();
        S --> require(h < 60 || h > 70, "gap") report("dip", abs(h - 20.5) - 0.01) resize(w, w, h * floor(n)) if (kind == "box") box() else pyramid();)");
    const Run run = folder.shell("sgen seek f.rule " + options);
    code = run.code;
    result = Json::parse(run.out, nullptr, false);
  }
  double attribute(const std::string& name) const { return result.at("attrs").at(name); }

  Scratch folder;
  int code = 0;
  Json result;
};

TEST_CASE("one driver meets a target by bracketing, and the model is written") {
  const Sought linear("--vary h=1..100 --target 'volume == 300' -o m.obj");
  CHECK((linear.code == 0 && linear.attribute("h") == about(12) && linear.result["evaluations"] < 10));
  CHECK(Obj(linear.folder.read("m.obj")).volume() == about(300));
  CHECK(Sought("--vary w=0.1..50 --target 'volume == 2'").attribute("w") == about(std::sqrt(2)));
  CHECK(Sought("--vary h --target 'report(\"dip\") == 0'").code == 0);
  CHECK(Sought("--vary h --target 'volume == 2000'").attribute("h") == about(80));
  CHECK(Sought("--vary n=1..30 --target 'volume == 175'").result["stats"]["volume"] == 175);
}

TEST_CASE("a target that cannot be met gives the nearest result, and exit code 3") {
  const Sought sought("--vary h=1..10 --target 'volume == 300'");
  CHECK((sought.code == 3 && sought.result["met"] == false && sought.attribute("h") == 10));
  CHECK(Sought("--vary h=1..10 --minimize area --require 'volume > 999'").code == 3);
  CHECK(Sought("--vary h=1..10").code == 2);
  CHECK(Sought("--vary h=200..300 --minimize area").code == 1);
}

TEST_CASE("of all boxes with one volume, the cube has the least area") {
  const Sought least("--vary h=1..20 --vary w=1..20 --minimize area --require 'volume >= 343'");
  CHECK((least.code == 0 && least.attribute("h") == about(7, 1e-3) && least.attribute("w") == about(7, 1e-3)));
  CHECK(least.result["stats"]["volume"] >= 343);
  const Sought most("--vary h=1..20 --vary w=1..20 --maximize volume --require 'area == 294'");
  CHECK((most.code == 0 && most.result["value"].get<double>() == about(343, 1e-4)));
}

TEST_CASE("listed values are each tried, with the intervals searched for each") {
  const Sought sought("--vary kind --vary h=1..10 --target 'volume == 10'");
  CHECK((sought.result["attrs"]["kind"] == "pyramid" && sought.attribute("h") == about(1.2)));
  CHECK(Sought("--vary n=1..9:2 --maximize volume --require 'volume < 200'").attribute("n") == 7);
  CHECK(Sought("--vary h=1..20 --vary w=1..20 --target 'volume == 500 && h == 5'").attribute("w") == about(10, 1e-5));
}

}  // namespace
}  // namespace sgen::test
