#include "gltf/document.hpp"

#include <fmt/ranges.h>

#include "base/cancellation_scope.hpp"
#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/json_document.hpp"
#include "base/text.hpp"
#include "base/uri.hpp"
#include "gltf/container.hpp"
#include "gltf/write.hpp"
#include "io/copy_image.hpp"
#include "io/image.hpp"

namespace sgen::gltf {
namespace {

std::string media_type_of(const Image& image) { return format_of(image) == "jpg" ? "image/jpeg" : "image/png"; }

std::string uri_member(std::string_view uri) { return fmt::format(R"(,"uri":"{}")", uri); }

}  // namespace

int Document::add_node(int parent, std::string name, std::string members, int mesh) {
  stop_if_cancelled(nodes_.size());
  const auto number = static_cast<int>(nodes_.size());
  nodes_.push_back({std::move(name), std::move(members), mesh});
  if (parent != none) nodes_[parent].children.push_back(number);
  return number;
}

int Document::add_mesh(std::string_view name, std::vector<Primitive> primitives, double pitch) {
  JsonList list;
  for (Primitive& primitive : primitives) {
    stop_if_cancelled();
    const int material = materials_.number_of(*primitive.material);
    list.add(R"({{{},"material":{},"mode":4}})", store_->add_primitive(std::move(primitive), pitch), material);
  }
  return meshes_.add(R"({{"name":{},"primitives":[{}]}})", json_string(name), list.text());
}

// A reader without the extension would show one instance in place of all, so it is required.
std::string Document::instancing_member(Instances instances, double pitch) {
  return fmt::format(R"(,"extensions":{{"{}":{{"attributes":{{{}}}}}}})",
                     *store_->required_extensions.insert("EXT_mesh_gpu_instancing").first,
                     store_->add_instances(std::move(instances), pitch));
}

std::string Document::levels_member(std::span<const int> nodes) {
  return fmt::format(R"(,"extensions":{{"{}":{{"ids":[{}]}}}})", *optional_extensions_.insert("MSFT_lod").first,
                     fmt::join(nodes, ","));
}

void Document::add_image(const Image& image, std::string_view source_member) {
  images_.add(R"({{"name":{},"mimeType":"{}"{}}})", json_string(as_utf8(image.path.stem().string())),
              media_type_of(image), source_member);
}

std::vector<std::string_view> Document::json(std::string_view buffer_members) {
  for (; !nodes_.empty(); nodes_.pop_front()) {
    stop_if_cancelled(nodes_.size());
    const auto& [name, members, mesh, children] = nodes_.front();
    node_list_.add(R"({{"name":{}{}{}{}}})", json_string(name), members,
                   mesh == none ? "" : fmt::format(R"(,"mesh":{})", mesh),
                   children.empty() ? "" : fmt::format(R"(,"children":[{}])", fmt::join(children, ",")));
  }
  for (const std::string_view name : store_->required_extensions) required_.add("\"{}\"", name);
  for (const auto* names : {&store_->required_extensions, &optional_extensions_, &materials_.extensions}) {
    for (const std::string_view name : *names) used_.add("\"{}\"", name);
  }
  if (store_->binary.size() > 0) buffers_.add(R"({{"byteLength":{}{}}})", store_->binary.size(), buffer_members);
  if (!store_->further_buffers.empty()) buffers_.add("{}", store_->further_buffers.text());

  const std::initializer_list<std::pair<std::string_view, const JsonList*>> lists{{"extensionsUsed", &used_},
                                                                                  {"extensionsRequired", &required_},
                                                                                  {"nodes", &node_list_},
                                                                                  {"meshes", &meshes_},
                                                                                  {"materials", &materials_.materials},
                                                                                  {"textures", &materials_.textures},
                                                                                  {"samplers", &materials_.samplers},
                                                                                  {"images", &images_},
                                                                                  {"accessors", &store_->accessors},
                                                                                  {"bufferViews", &store_->views},
                                                                                  {"buffers", &buffers_}};
  std::vector<std::string_view> pieces{
      R"({"asset":{"generator":"sgen","version":"2.0"},"scene":0,"scenes":[{"nodes":[0]}])"};
  for (const auto& [name, list] : lists) {
    // glTF forbids empty lists.
    if (!list->empty()) pieces.insert(pieces.end(), {",\"", name, "\":[", list->text(), "]"});
  }
  pieces.emplace_back("}");
  return pieces;
}

void Document::write_glb(OutputFile& file) {
  store_->finish();
  for (const Image* image : materials_.images)
    add_image(*image, fmt::format(R"(,"bufferView":{})", store_->add_image(image->bytes)));
  std::vector<std::string_view> pieces = json("");
  std::size_t json_size = 0;
  for (const std::string_view piece : pieces) json_size += piece.size();
  json_size += pieces.emplace_back("   ", (4 - json_size % 4) % 4).size();

  const DeferredBytes& binary = store_->binary;
  const std::string header = glb_header(json_size, binary.size()), between = binary_chunk_header(binary.size());
  file.reserve(header.size() + json_size + between.size() + binary.size());
  pieces.insert(pieces.begin(), header);
  pieces.emplace_back(between);
  file.write(pieces);
  binary.write_to([&](std::string_view bytes) { file.write(bytes); });
}

void Document::write_gltf(OutputFile& file, OutputFiles& companions, const WriteSettings& settings) {
  store_->finish();
  for (const Image* image : materials_.images) {
    // The suffix makes a name depend on the image alone, so the variants of a sweep agree on it.
    add_image(*image, uri_member(file.is_stream() ? data_uri(media_type_of(*image), image->bytes)
                                                  : percent_encoded(copy_image(*image, file.path().parent_path(),
                                                                               companions, settings, true))));
  }
  const DeferredBytes& binary = store_->binary;
  std::string uri;
  if (file.is_stream()) {
    std::string all;
    binary.write_to([&](std::string_view bytes) { all += bytes; });
    uri = data_uri("application/octet-stream", all);
  } else if (binary.size() > 0) {
    OutputFile& buffer = companions.create(buffer_path_for(file.path()));
    buffer.reserve(binary.size());
    binary.write_to([&](std::string_view bytes) { buffer.write(bytes); });
    uri = percent_encoded(buffer.path().filename().string());
  }
  std::vector<std::string_view> pieces = json(uri_member(uri));
  pieces.emplace_back("\n");
  file.write(pieces);
}

std::filesystem::path buffer_path_for(const std::filesystem::path& gltf) {
  return extension_of(gltf) == "gltf" ? std::filesystem::path(gltf).replace_extension(".bin")
                                      : std::filesystem::path(gltf).concat(".bin");
}

}  // namespace sgen::gltf
