#include "api/statistics.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "expr/value_json.hpp"
#include "gltf/kit.hpp"
#include "sgen/sgen.hpp"

namespace sgen {
namespace {

constexpr int format_version = 1;

// `emplace_back` on the underlying vector, since inserting by key searches all earlier keys.
void append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

Json json_of_point(Vec3 point) { return Json::array({json_of(point.x), json_of(point.y), json_of(point.z)}); }

}  // namespace

Json statistics_of(const Measures& measures) {
  const Topology& topology = measures.topology;
  const bool is_empty = measures.counts.faces == 0;
  const Bounds bounds = measures.bounds.empty() ? Bounds{{}, {}} : measures.bounds;
  return {{"format", format_version},
          {"seed", 0},
          {"attrs", Json::object()},
          {"shapes", 0},
          {"vertices", measures.counts.vertices},
          {"faces", measures.counts.faces},
          {"triangles", measures.counts.triangles},
          {"materials", measures.materials},
          {"bounds", {{"min", json_of_point(bounds.min)}, {"max", json_of_point(bounds.max)}}},
          {"area", json_of(measures.area)},
          {"volume", json_of(measures.volume)},
          {"closed", topology.closed && !is_empty},
          {"manifold", topology.manifold && !is_empty},
          {"parts", topology.parts},
          {"genus", topology.genus},
          {"convexity", json_of(measures.convexity())},
          {"hash", fmt::format("{:016x}", measures.hash)},
          {"reports", Json::object()}};
}

Json statistics_of(const Measures& measures, const Derivation& derivation) {
  const Model& model = *derivation.model;
  const Record& record = derivation.record;
  Json statistics = statistics_of(measures);
  statistics["seed"] = model.seed;
  statistics["shapes"] = derivation.totals.shapes;
  const std::vector<Attribute>& attributes = model.program().attributes.attributes();
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    append(statistics["attrs"], attributes[i].name.text, json_of_value(model.attributes().values[i]));
  }
  for (const auto& [name, report] : record.reports) {
    append(statistics["reports"], name,
           {{"count", report.count},
            {"sum", json_of(report.sum)},
            {"min", json_of(report.min)},
            {"max", json_of(report.max)}});
  }
  if (const std::optional<MapCenter>& center = record.center) {
    statistics["center"] = Json::array({json_of(center->in_file.x), json_of(center->in_file.y)});
    if (center->degrees) statistics["geolocation"] = json_of_geolocation(*center->degrees);
  }
  for (const auto& [name, color, frame, group, is_carried] : derivation.scene.labels) {
    Json label{{"name", name},
               {"origin", json_of_point(frame.origin)},
               {"axes", Json::array({json_of_point(frame.axes[0]), json_of_point(frame.axes[1]),
                                     json_of_point(frame.axes[2])})}};
    if (!color.empty()) label["color"] = color;
    statistics["labels"].push_back(std::move(label));
  }
  return statistics;
}

void add_levels_and_colliders(Json& statistics, const asset::Asset& asset) {
  const std::vector<std::uint64_t> levels = asset.triangles_of_levels();
  const std::uint64_t shown = statistics["triangles"];
  for (const std::uint64_t count : levels) statistics["lod_triangles"].push_back(count + shown - levels[0]);
  if (const std::optional<std::uint64_t> count = asset.triangles_of_colliders())
    statistics["collider_triangles"] = *count;
}

std::string measure_mesh(const std::filesystem::path& file, const GenerateOptions& options) {
  std::string text;
  run_with(options, [&] {
    const std::optional<gltf::NodeName> split = is_file(file) ? std::nullopt : gltf::split_node_name(file.string());
    const FileSystem files;
    gltf::ImageStore images;
    const std::unique_ptr<MeshFile> read = split ? gltf::Kit(split->file, files, images).mesh(split->node)
                                           : gltf::is_gltf(file) ? gltf::Kit(file, files, images).mesh({})
                                                                 : read_mesh(file);
    MessageFilter messages = messages_for(options);
    for (const Diagnostic& remark : read->remarks) messages(remark);
    if (read->mesh.face_count == 0)
      messages({.severity = Severity::warning,
                .message = "the mesh is empty, since it has no faces",
                .file = file.string()});
    messages.throw_refused();
    text = text_of(statistics_of(measure(read->mesh)));
  });
  return text;
}

Json json_of_geolocation(Vec2 degrees) { return {{"longitude", json_of(degrees.x)}, {"latitude", json_of(degrees.y)}}; }

}  // namespace sgen
