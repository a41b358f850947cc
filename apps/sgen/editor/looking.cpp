// The tasks that show a model, and that lead from its faces to the text and back.

#include <fmt/format.h>

#include "editor/draws.hpp"
#include "editor/tasks.hpp"
#include "editor/values.hpp"

namespace sgen::editor {
namespace {

// More of these would hide the model, or make a list that nobody reads.
constexpr std::size_t max_shown_frames = 2000;
constexpr std::size_t max_shown_children = 500;

Json materials_of(const Scene& scene) {
  Json list = Json::array();
  for (const Scene::Material& one : scene.materials()) {
    const auto index = [](std::size_t image) { return static_cast<std::ptrdiff_t>(image); };
    list.push_back({{"color", one.vertex_color_factor.value_or(one.color)},
                    {"alpha", one.alpha},
                    {"metallic", one.metallic},
                    {"roughness", one.roughness},
                    {"emission", one.emission},
                    {"hasVertexColors", one.vertex_color_factor.has_value()},
                    {"images",
                     {{"map", index(one.image)},
                      {"normalMap", index(one.normal_image)},
                      {"roughnessMap", index(one.roughness_image)},
                      {"metalnessMap", index(one.metallic_image)},
                      {"aoMap", index(one.occlusion_image)},
                      {"emissiveMap", index(one.emissive_image)}}}});
  }
  return list;
}

// The page names the images that it has, and gets the bytes of the others.
Json images_of(Job& job, const Scene& scene) {
  const std::set<std::string> known = job.body.at("knownImages");
  Json list = Json::array();
  for (std::size_t i = 0; i < scene.images().size(); ++i) {
    const std::string key = key_text(std::hash<std::string_view>()(scene.images()[i].bytes));
    list.push_back({{"key", key}, {"bytes", job.packet.attach(known.contains(key) ? "" : scene.png_or_jpeg(i))}});
  }
  return list;
}

Json groups_of(const Scene& scene) {
  Json list = Json::array();
  for (const Scene::Group& group : scene.groups()) {
    Json meta = Json::object();
    for (const auto& [key, json] : group.meta) meta[key] = Json::parse(json);
    list.push_back({{"name", group.name}, {"parent", static_cast<std::ptrdiff_t>(group.parent)}, {"meta", meta}});
  }
  return list;
}

}  // namespace

Json show_scene(Job& job) {
  const Scene& scene = job.scene(false, false);
  const bool splits_groups = job.body.value("splitsGroups", false);
  Json answer = draws_of(scene, splits_groups, job.packet);
  answer["materials"] = materials_of(scene);
  answer["images"] = images_of(job, scene);
  answer["groups"] = splits_groups ? groups_of(scene) : Json::array();
  for (const char* list : {"attributes", "grips", "labels"}) answer[list] = Json::array();
  for (const AttributeInfo& attribute : job.grammar().attributes(job.variant(), {job.session.generate.limits}))
    answer["attributes"].push_back(to_page(attribute, job.session));
  for (const auto& [attribute, frame] : scene.grips())
    answer["grips"].push_back({{"name", attribute}, {"frame", to_page(frame)}});
  for (std::size_t i = 0; i < std::min(scene.labels().size(), max_shown_frames); ++i) {
    const auto& [name, color, frame, group] = scene.labels()[i];
    answer["labels"].push_back(
        {{"name", name}, {"frame", to_page(frame)}, {"group", static_cast<std::ptrdiff_t>(group)}});
  }
  answer["assemblies"] = assemblies_of(job, scene);
  answer["trace"] = scene.rewrite_logs().empty() ? "" : trace_text(job.variant(), scene.rewrite_logs());
  return answer;
}

Json measure_scene(Job& job) {
  GenerateOptions options = job.options();
  options.wants_statistics = true;
  Json statistics = Json::parse(job.scene(false, true).write({}, options).statistics);
  for (const char* long_list : {"attrs", "labels"}) statistics.erase(long_list);
  return {{"statistics", statistics}};
}

Json find_source(Job& job) {
  const std::optional<Scene::Source> source =
      job.scene(true, true).source_of(job.body.at("instance"), job.body.at("face"));
  if (!source) throw Error("no terminal is known for this face");
  Json path = Json::array();
  for (std::size_t i = 0; i < source->handles.size(); ++i)
    path.push_back({{"name", source->handles[i]}, {"range", to_page(source->rules[i], job.session)}});
  path.push_back({{"name", source->operation}, {"range", to_page(source->range, job.session)}});
  return {{"path", path},
          {"placedBy", source->placed_by.empty() ? Json() : to_page(source->placed_by[0], job.session)}};
}

Json find_made(Job& job) {
  std::vector<std::array<std::uint32_t, 3>> runs;
  for (const auto& [instance, first, count] : job.scene(true, true).faces_made_by(range_from(job.body.at("range")))) {
    runs.push_back(
        {static_cast<std::uint32_t>(instance), static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(count)});
  }
  const std::string handle = job.body.at("handle");
  Json scopes = Json::array();
  std::size_t count = 0;
  if (!handle.empty()) {
    job.grammar().visit_tree(job.variant(), UINT32_MAX, job.options(), [&](const TreeNode& node) {
      if (node.name == handle && ++count <= max_shown_frames) scopes.push_back(to_page(node.scope));
    });
  }
  return {{"runs", job.packet.attach(runs)}, {"scopes", scopes}, {"shapeCount", count}};
}

// A node is named by its place among its siblings, for each level from the roots down.
Json unfold_tree(Job& job) {
  const std::vector<std::size_t> parent = job.body.at("path");
  const std::size_t level = parent.size();
  std::vector<std::size_t> path;
  Json children = Json::array();
  std::size_t count = 0;
  job.grammar().visit_tree(job.variant(), static_cast<std::uint32_t>(level + 1), job.options(),
                           [&](const TreeNode& node) {
                             const bool has_sibling = path.size() > node.level;
                             path.resize(node.level + std::size_t{1});
                             if (has_sibling) ++path.back();
                             if (node.level < level || !std::equal(parent.begin(), parent.end(), path.begin())) return;
                             if (node.level == level && ++count <= max_shown_children) {
                               children.push_back({{"name", node.name},
                                                   {"scope", to_page(node.scope)},
                                                   {"faces", node.is_terminal ? Json(node.faces) : Json()},
                                                   {"hasChildren", false}});
                             }
                             if (node.level > level && count <= max_shown_children && count > 0)
                               children.back()["hasChildren"] = true;
                           });
  return {{"children", children}, {"count", count}};
}

}  // namespace sgen::editor
