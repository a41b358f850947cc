#include "sgen/statistics.hpp"

#include <fmt/format.h>

namespace sgen {
namespace {

constexpr int format_version = 1;

// `emplace_back` on the underlying vector, since inserting by key searches all earlier keys.
void append(Json& object, const std::string& key, Json value) {
  object.get_ref<Json::object_t&>().emplace_back(key, std::move(value));
}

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
          {"bounds", {{"min", json_of(bounds.min)}, {"max", json_of(bounds.max)}}},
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

Json statistics_of(const Measures& measures, const Model& model, const Totals& totals, const Record& record) {
  Json statistics = statistics_of(measures);
  statistics["seed"] = model.seed;
  statistics["shapes"] = totals.shapes;
  const std::vector<Attribute>& attributes = model.program().attributes.attributes();
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    append(statistics["attrs"], attributes[i].name.text, json_of(model.attributes().values[i]));
  }
  for (const auto& [name, report] : record.reports) {
    append(statistics["reports"], name,
           {{"count", report.count},
            {"sum", json_of(report.sum)},
            {"min", json_of(report.min)},
            {"max", json_of(report.max)}});
  }
  if (record.center) statistics["center"] = Json::array({json_of(record.center->x), json_of(record.center->y)});
  for (const auto& [name, color, frame, group] : record.labels) {
    Json label{{"name", name},
               {"origin", json_of(frame.origin)},
               {"axes", Json::array({json_of(frame.axes[0]), json_of(frame.axes[1]), json_of(frame.axes[2])})}};
    if (!color.empty()) label["color"] = color;
    statistics["labels"].push_back(std::move(label));
  }
  return statistics;
}

Json json_of(const Value& value) {
  if (value.is_number()) return json_of(value.number());
  if (value.is_boolean()) return value.truth();
  if (!value.is_list()) return to_text(value);
  Json items = Json::array();
  for (const Value& item : value.items()) items.push_back(json_of(item));
  return items;
}

Json json_of(Vec3 point) { return Json::array({json_of(point.x), json_of(point.y), json_of(point.z)}); }

}  // namespace sgen
