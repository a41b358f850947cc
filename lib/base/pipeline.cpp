#include "base/pipeline.hpp"

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include "base/parallel.hpp"

namespace sgen {

void run_in_order(const std::function<Job()>& next) {
  constexpr std::size_t jobs_per_thread = 4;
  using Rest = std::function<void()>;
  const auto take = [&](tbb::flow_control& control) {
    Job job = next();
    if (!job) control.stop();
    return job;
  };
  // Isolated, so that a job that waits for its own tasks does not start another job meanwhile.
  const auto work = [](const Job& job) { return tbb::this_task_arena::isolate(job); };
  tbb::parallel_pipeline(
      jobs_per_thread * thread_count(),
      tbb::make_filter<void, Job>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<Job, Rest>(tbb::filter_mode::parallel, work) &
          tbb::make_filter<Rest, void>(tbb::filter_mode::serial_in_order, [](const Rest& rest) { rest(); }));
}

}  // namespace sgen
