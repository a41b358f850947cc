#include "io/spool.hpp"

#include <utility>

namespace sgen {
namespace {

constexpr std::size_t spool_memory = std::size_t{4} << 20;

}  // namespace

void Spool::write(std::string_view bytes) {
  size_ += bytes.size();
  if (!disk_ && memory_.size() + bytes.size() <= spool_memory) {
    memory_ += bytes;
    return;
  }
  if (!disk_) {
    // Never committed, so it never takes the name.
    disk_ = std::make_unique<OutputFile>(owner_.is_stream() ? fresh_name(std::filesystem::temp_directory_path())
                                                            : owner_.path());
    disk_->write(std::exchange(memory_, {}));
  }
  disk_->write(bytes);
}

void Spool::read(std::size_t record_size, const std::function<void(std::string_view)>& take) {
  if (!disk_) return take(memory_);
  disk_->read_back(record_size, take);
}

void Spool::copy_to(OutputFile& file) {
  read(1, [&](std::string_view bytes) { file.write(bytes); });
}

}  // namespace sgen
