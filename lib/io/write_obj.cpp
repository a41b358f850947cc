// The streaming OBJ writer. Each chunk of the model is formatted by all threads, and is written while the next one is
// derived. Within a chunk, faces are sorted by group and material.

#include <deque>
#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "io/buffer.hpp"
#include "io/names.hpp"
#include "io/runs.hpp"
#include "io/write_mtl.hpp"
#include "io/writers.hpp"
#include "mesh/chunks.hpp"

namespace sgen {
namespace {

struct Counts {
  std::uint64_t vertices = 0;
  std::uint64_t uvs = 0;
  std::uint64_t normals = 0;
};

// A placed section, with where its numbers start within the slice.
struct Piece {
  const Section* section = nullptr;
  std::uint32_t vertex = 0;
  std::uint32_t uv = 0;
  std::uint32_t normal = 0;  // for a flat section, where its faces start in `face_normals_`
  bool is_mirrored = false;
};

// Aligned, so that threads on neighbouring slices share no cache line.
class alignas(64) SliceText {
 public:
  void format_vertices(const Slice& slice, const WriteSettings& settings, bool has_normals) {
    has_normals_ = has_normals;
    face_normals_.clear();
    if (has_normals) recent_normals_.fill({});
    vertices.clear();
    counts = {};
    numbers = {};
    for (std::vector<Piece>& run : runs_) run.clear();
    PointWriter points(settings.precision);
    for (const Placement* placement : slice.placements) add(*placement, settings, points);
  }

  /// `before` counts all that precedes this slice in the file.
  void format_faces(Counts before) {
    faces_.clear();
    run_starts_.assign(1, 0);
    for (std::size_t run = 0; run < numbers.keys().size(); ++run) {
      for (const Piece& piece : runs_[run]) write_faces(piece, before, numbers.keys()[run].material->needs_uv);
      run_starts_.push_back(faces_.size());
    }
  }

  std::string_view faces_of(std::size_t run) const {
    return faces_.view().substr(run_starts_[run], run_starts_[run + 1] - run_starts_[run]);
  }

  Buffer vertices;
  Counts counts;
  RunNumbers numbers;

 private:
  void add(const Placement& placement, const WriteSettings& settings, PointWriter& points) {
    const Mesh& mesh = *placement.mesh;
    const Transform transform = settings.is_y_up ? z_up_to_y_up * placement.transform : placement.transform;
    char* out = vertices.room(mesh.positions.size() * point_room);
    const int decimals = mesh.finest > 0 ? placement.decimals_needed() : 0;
    for (const Vec3& position : polled(mesh.positions)) {
      out = points.write(std::copy_n("v ", 2, out), transform.point(position), decimals);
    }
    vertices.keep(out);
    for (const Section& section : mesh.sections) {
      const Material& material = placement.material(section);
      const std::uint32_t run = numbers.number_of({true_group(placement.group), &material});
      if (run == runs_.size()) runs_.emplace_back();
      runs_[run].push_back(
          {&section, static_cast<std::uint32_t>(counts.vertices), static_cast<std::uint32_t>(counts.uvs),
           static_cast<std::uint32_t>(section.is_smooth ? counts.normals : face_normals_.size()), transform.mirrors()});
      if (material.needs_uv) add_uvs(placement, section, settings.precision);
      if (section.is_smooth && has_normals_) add_normals(transform.for_normals(), section, points);
      if (!section.is_smooth && has_normals_) add_face_normals(transform.for_normals(), section, points);
    }
    counts.vertices += mesh.positions.size();
  }

  void add_uvs(const Placement& placement, const Section& section, int precision) {
    placement.texture_coordinates(section, uvs_);
    for (const Vec2& uv : polled(uvs_)) {
      char* out = std::copy_n("vt ", 3, vertices.room(point_room));
      out = write_decimal(out, uv.x, precision);
      *out++ = ' ';
      out = write_decimal(out, uv.y, precision);
      *out++ = '\n';
      vertices.keep(out);
    }
    counts.uvs += uvs_.size();
  }

  void add_normals(const Transform& normals, const Section& section, PointWriter& points) {
    for (const Wedge& wedge : polled(section.wedges)) {
      char* const out = std::copy_n("vn ", 3, vertices.room(point_room));
      vertices.keep(points.write(out, unit(normals.vector(wedge.normal))));
    }
    counts.normals += section.wedges.size();
  }

  // The faces of a building look in few directions, so most find their normal among those that were written lately.
  void add_face_normals(const Transform& normals, const Section& section, PointWriter& points) {
    for (std::size_t face = 0; face < section.face_count(); ++face) {
      const Vec3 normal = unit(normals.vector(section.wedges[section.face(face)[0]].normal));
      // Each coordinate is rounded to a millionth, and made positive.
      const auto bits = [](double coordinate) {
        return static_cast<std::uint64_t>(static_cast<int>(coordinate * 1e6 + (1e6 + 1.5)));
      };
      const std::uint64_t key = bits(normal.x) << 42 | bits(normal.y) << 21 | bits(normal.z);
      RecentNormal& recent = recent_normals_[(key * 0x9E3779B97F4A7C15) >> 56];
      if (recent.key != key) {
        recent = {key, static_cast<std::uint32_t>(counts.normals++)};
        vertices.keep(points.write(std::copy_n("vn ", 3, vertices.room(point_room)), normal));
      }
      face_normals_.push_back(recent.number);
    }
  }

  void write_faces(const Piece& piece, Counts before, bool has_uvs) {
    const Section& section = *piece.section;
    const Counts first{before.vertices + piece.vertex + 1, before.uvs + piece.uv + 1,
                       before.normals + piece.normal + 1};
    const bool has_normals = has_normals_;
    for (std::size_t index = 0; index < section.face_count(); ++index) {
      stop_if_cancelled(index);
      const std::span<const Index> face = section.face(index);
      char* out = faces_.room((face.size() + 1) * decimal_room);
      *out++ = 'f';
      // A flat face repeats one number, which has fewer than 16 digits.
      std::array<char, decimal_room> shared_normal;
      const char* const shared_end =
          has_normals && !section.is_smooth
              ? write_integer(shared_normal.data(), before.normals + face_normals_[piece.normal + index] + 1)
              : nullptr;
      for (std::size_t i = 0; i < face.size(); ++i) {
        const Index wedge = face[piece.is_mirrored ? turned_over(i, face.size()) : i];
        *out++ = ' ';
        out = write_integer(out, first.vertices + section.wedges[wedge].vertex);
        if (has_uvs || has_normals) *out++ = '/';
        if (has_uvs) out = write_integer(out, first.uvs + wedge);
        if (!has_normals) continue;
        *out++ = '/';
        if (shared_end != nullptr) std::memcpy(out, shared_normal.data(), 16);
        out = shared_end != nullptr ? out + (shared_end - shared_normal.data())
                                    : write_integer(out, first.normals + wedge);
      }
      *out++ = '\n';
      faces_.keep(out);
    }
  }

  struct RecentNormal {
    std::uint64_t key = 0;
    std::uint32_t number = 0;  // within the slice
  };

  bool has_normals_ = false;
  std::array<RecentNormal, 256> recent_normals_;
  std::vector<std::uint32_t> face_normals_;
  Buffer faces_;
  std::vector<std::vector<Piece>> runs_;
  std::vector<std::size_t> run_starts_;
  std::vector<Vec2> uvs_;
};

bool has_smooth_faces(std::span<const Slice> slices) {
  for (const Slice& slice : slices) {
    for (const Placement* placement : slice.placements) {
      if (placement->mesh->has_smooth_faces()) return true;
    }
  }
  return false;
}

struct ChunkText {
  std::deque<SliceText> slices;
  std::deque<std::string> headings;
  std::vector<std::string_view> pieces;
};

class ObjWriter final : public ChunkedSink {
 public:
  ObjWriter(OutputFile& file, OutputFiles& companions, WriteSettings settings)
      : file_(file), companions_(companions), settings_(std::move(settings)) {
    file.write("# Made by sgen\n");
    if (!file.is_stream()) file.write("mtllib " + mtl_path_for(file.path()).filename().string() + "\n");
  }

 private:
  void take_chunk(std::span<const Slice> slices) override {
    // Godot 3 drops all normals unless every face has them, so the first chunk has to decide for the whole file.
    if (chunk_count_ == 0) has_normals_ = is_last_chunk() ? has_smooth_faces(slices) : settings_.may_be_smooth;
    ChunkText& chunk = chunks_[chunk_count_++ % chunks_.size()];
    if (chunk.slices.size() < slices.size()) chunk.slices.resize(slices.size());
    parallel_each(slices.size(),
                  [&](std::size_t i) { chunk.slices[i].format_vertices(slices[i], settings_, has_normals_); });
    std::vector<Counts> before;
    for (std::size_t i = 0; i < slices.size(); ++i) {
      before.push_back(written_);
      const Counts& added = chunk.slices[i].counts;
      written_ = {written_.vertices + added.vertices, written_.uvs + added.uvs, written_.normals + added.normals};
    }
    parallel_each(slices.size(), [&](std::size_t i) { chunk.slices[i].format_faces(before[i]); });
    arrange(chunk, slices.size());
    writing_.run([this, &chunk] { file_.write(chunk.pieces); });
  }

  // All vertices, then the faces of each run from all slices.
  void arrange(ChunkText& chunk, std::size_t slice_count) {
    chunk.pieces.clear();
    chunk.headings.clear();
    RunNumbers numbers;
    std::vector<std::vector<std::string_view>> runs;
    for (std::size_t i = 0; i < slice_count; ++i) {
      const SliceText& slice = chunk.slices[i];
      chunk.pieces.push_back(slice.vertices.view());
      for (std::size_t own = 0; own < slice.numbers.keys().size(); ++own) {
        const std::uint32_t run = numbers.number_of(slice.numbers.keys()[own]);
        if (run == runs.size()) runs.emplace_back();
        runs[run].push_back(slice.faces_of(own));
      }
    }
    for (const std::uint32_t run : numbers.by_group()) {
      chunk.pieces.emplace_back(chunk.headings.emplace_back(switch_to(numbers.keys()[run])));
      chunk.pieces.insert(chunk.pieces.end(), runs[run].begin(), runs[run].end());
    }
  }

  std::string switch_to(RunKey key) {
    const RunKey previous = std::exchange(current_, key);
    std::string heading;
    if (key.group != previous.group) {
      heading = "o " + group_names_.name(key.group, key.group != nullptr ? one_word(key.group->name) : "model") + "\n";
    }
    if (key != previous) {
      const bool is_new = !material_names_.contains(key.material);
      const std::string& name = material_names_.name(key.material, one_word(key.material->name));
      if (is_new) materials_.push_back({name, key.material});
      heading += "usemtl " + name + "\n";
    }
    return heading;
  }

  void end() override {
    writing_.wait();
    if (!file_.is_stream()) write_mtl(mtl_path_for(file_.path()), materials_, companions_, settings_);
  }

  OutputFile& file_;
  OutputFiles& companions_;
  WriteSettings settings_;
  Counts written_;
  RunKey current_;
  UniqueNames group_names_;
  UniqueNames material_names_;
  std::vector<NamedMaterial> materials_;
  std::array<ChunkText, 2> chunks_;
  std::size_t chunk_count_ = 0;
  bool has_normals_ = false;
  Background writing_;  // last, so that it is waited for before the text goes
};

}  // namespace

std::unique_ptr<Sink> make_obj_writer(OutputFile& file, OutputFiles& companions, const WriteSettings& settings) {
  return std::make_unique<ObjWriter>(file, companions, settings);
}

}  // namespace sgen
