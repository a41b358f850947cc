// Runs the rule files in the folders beside this one. Comments in each say what must come out:
//
//   // args: --seed 3 -D n=4
//   // expect volume 8000        also area, faces, parts, genus and materials; a range reads 4.1..4.2
//   // expect bounds X0 Y0 Z0 X1 Y1 Z1
//   // expect solid
//   // expect points             the vertices, with uv if there are five columns, are those in CASE.points
//   // expect report NAME FIELD VALUE
//   // expect stat KEY VALUE
//   // expect quiet
//   // expect repeatable         twenty runs in one process give the same bytes
//   // expect warning WORD...    also hint
//   // expect error LINE WORD... where * is any line
//   // expect exit CODE

#include <iterator>
#include <sstream>

#include "base/text.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

std::vector<Words> lines_after(const std::string& text, const std::string& prefix) {
  std::vector<Words> found;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with(prefix)) continue;
    std::istringstream words(line.substr(prefix.size()));
    found.emplace_back(std::istream_iterator<std::string>(words), std::istream_iterator<std::string>());
  }
  return found;
}

void check_number(double got, const std::string& wanted) {
  const std::size_t dots = wanted.find("..");
  if (dots == std::string::npos) {
    CHECK(got == about(std::stod(wanted), 2e-5));
    return;
  }
  CHECK(got >= std::stod(wanted.substr(0, dots)));
  CHECK(got <= std::stod(wanted.substr(dots + 2)));
}

void check_points(const Obj& mesh, const fs::path& file) {
  using Point = std::pair<Vec3, Vec2>;
  std::vector<Point> wanted;
  bool has_uvs = false;
  for (Words row : lines_after(read(file), "")) {
    has_uvs = row.size() == 5;
    row.resize(5, "0");
    wanted.push_back(
        {{std::stod(row[0]), std::stod(row[1]), std::stod(row[2])}, {std::stod(row[3]), std::stod(row[4])}});
  }
  std::vector<Point> got;
  for (const Obj::Face& face : mesh.faces) {
    for (const Obj::Corner& c : face.corners)
      got.emplace_back(mesh.vertices[c.vertex], has_uvs ? mesh.uvs.at(c.uv) : Vec2());
  }
  const auto covers = [](const std::vector<Point>& these, const std::vector<Point>& those) {
    return std::all_of(those.begin(), those.end(), [&](const Point& p) {
      return std::any_of(these.begin(), these.end(), [&](const Point& q) {
        return length(p.first - q.first) + length(p.second - q.second) < 2e-3;
      });
    });
  };
  CHECK(covers(got, wanted));
  CHECK(covers(wanted, got));
}

void check_model(const Words& words, const Obj& mesh, const Json& stats, const fs::path& file) {
  const std::map<std::string, std::function<double()>> measures{
      {"volume", [&] { return mesh.volume(); }},
      {"area", [&] { return mesh.area(); }},
      {"faces", [&] { return mesh.faces.size(); }},
      {"parts", [&] { return mesh.parts(); }},
      {"genus", [&] { return mesh.genus(); }},
      {"materials", [&] { return mesh.materials().size(); }},
      {"stat", [&] { return stats.at(words[1]).get<double>(); }},
      {"report", [&] { return stats.at("reports").at(words[1]).at(words[2]).get<double>(); }}};
  const std::string& kind = words[0];
  if (kind == "solid") {
    CHECK(mesh.is_solid());
    CHECK(stats["closed"] == true);
    CHECK(stats["manifold"] == true);
  } else if (kind == "points") {
    check_points(mesh, fs::path(file).replace_extension(".points"));
  } else if (kind == "bounds") {
    const Bounds box = mesh.bounds();
    for (std::size_t i = 0; i < 6; ++i) check_number((i < 3 ? box.min : box.max)[i % 3], words.at(i + 1));
  } else {
    check_number(measures.at(kind)(), words.back());
    if (stats.contains(kind)) check_number(stats[kind], words.back());
  }
}

void check_repeatable(const fs::path& file) {
  const Scratch scratch;
  REQUIRE(scratch.sgen({"sweep", file, "--seeds", "1..20", "--format", "off", "-o", "."}).code == 0);
  const std::vector<fs::path> models = files_in(scratch / "", ".off");
  for (const fs::path& model : models) CHECK((read(model) == read(models[0])));
}

void check_case(const fs::path& file) {
  const std::string text = read(file);
  const std::vector<Words> expectations = lines_after(text, "// expect ");
  if (expectations.empty()) return;  // a part of another case
  INFO(file.string());
  Words command{file.string(), "-o", "model.obj", "--stats", "stats.json"};
  for (const Words& more : lines_after(text, "// args: ")) command.insert(command.end(), more.begin(), more.end());
  const Scratch scratch;
  const Run run = scratch.sgen(command);
  INFO(run.err);
  const std::string model = scratch.read("model.obj");
  const Obj mesh(model);

  int code = 0;
  for (const Words& words : expectations) {
    INFO(words[0]);
    if (words[0] == "error" || words[0] == "warning" || words[0] == "hint") {
      const bool is_error = words[0] == "error";
      code = is_error ? 1 : code;
      CHECK_HAS(run.err, ": " + words[0] + ": ");
      if (is_error && words[1] != "*") CHECK_HAS(run.err, file.filename().string() + ":" + words[1] + ":");
      for (std::size_t i = is_error ? 2 : 1; i < words.size(); ++i)
        CHECK_HAS(lower_case(run.err), lower_case(words[i]));
    } else if (words[0] == "exit") {
      code = std::stoi(words[1]);
    } else if (words[0] == "quiet") {
      CHECK(run.err.find("warning:") == std::string::npos);
      CHECK(run.err.find("hint:") == std::string::npos);
    } else if (words[0] == "repeatable") {
      check_repeatable(file);
    } else if (run.code == 0) {
      check_model(words, mesh, Json::parse(scratch.read("stats.json")), file);
    }
  }
  CHECK(run.code == code);
  if (code != 0) {
    CHECK(scratch.list().empty());
    return;
  }
  command.emplace_back("-j1");
  CHECK(scratch.sgen(command).code == 0);
  CHECK((scratch.read("model.obj") == model));
}

TEST_CASE("the benchmark's Boolean workloads are right") {
  for (const fs::path& file : files_in(source_folder() / "bench", ".rule")) {
    if (!file.stem().string().starts_with("city")) check_case(file);
  }
}

TEST_CASE("rule files give what their comments expect") {
  for (const fs::path& folder : files_in(source_folder() / "tests/cases", "")) {
    for (const fs::path& file : files_in(folder, ".rule")) check_case(file);
  }
}

}  // namespace
}  // namespace sgen::test
